# Reports, exports and the manifest.

# The style and script of report.html become lists of bytes, which html.c includes.
REPORT_EMBEDDED = report.css.inc report.js.inc
BUILT_SOURCES += $(REPORT_EMBEDDED)
CLEANFILES += $(REPORT_EMBEDDED)
EXTRA_DIST += src/report/html/report.css src/report/html/report.js

$(REPORT_EMBEDDED): %.inc: $(srcdir)/src/report/html/%
	$(AM_V_GEN)od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-reports
tests_unit_reports_LDADD = $(TEST_LDADD)
tests_unit_reports_SOURCES = \
	tests/unit/report/main.c \
	tests/unit/report/suites.h \
	tests/unit/report/test_console.c \
	tests/unit/report/test_encoding.c \
	tests/unit/report/test_evidence.c
endif
