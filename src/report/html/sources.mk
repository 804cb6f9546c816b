libengine_a_SOURCES += \
	src/report/html/html.c src/report/html/html.h \
	src/report/html/html_case.c src/report/html/html_case.h \
	src/report/html/html_details.c src/report/html/html_details.h \
	src/report/html/html_profiles.c src/report/html/html_profiles.h \
	src/report/html/html_results.c src/report/html/html_results.h \
	src/report/html/html_subjects.c src/report/html/html_subjects.h \
	src/report/html/page.c src/report/html/page.h

# The style and script of report.html become lists of bytes, which html.c includes.
REPORT_EMBEDDED = report.css.inc report.js.inc
REPORT_JS = $(srcdir)/src/report/html/trees.js $(srcdir)/src/report/html/search.js \
	$(srcdir)/src/report/html/report.js
BUILT_SOURCES += $(REPORT_EMBEDDED)
CLEANFILES += $(REPORT_EMBEDDED)
EXTRA_DIST += src/report/html/report.css $(REPORT_JS)

report.css.inc: $(srcdir)/src/report/html/report.css
report.js.inc: $(REPORT_JS)
$(REPORT_EMBEDDED):
	$(AM_V_GEN)od -An -v -tu1 $^ | sed 's/[0-9][0-9]*/&,/g' >$@
