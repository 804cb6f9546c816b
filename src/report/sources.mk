libengine_a_SOURCES += \
	src/report/certificate_text.c src/report/certificate_text.h \
	src/report/list_json.c src/report/list_json.h \
	src/report/record.c src/report/record.h \
	src/report/recording.c src/report/recording.h \
	src/report/results_json.c src/report/results_json.h \
	src/report/run_folder.c src/report/run_folder.h \
	src/report/run_results.c src/report/run_results.h \
	src/report/stored_results.c src/report/stored_results.h \
	src/report/traffic.c src/report/traffic.h \
	src/report/audit/evidence.c src/report/audit/evidence.h \
	src/report/audit/manifest.c src/report/audit/manifest.h \
	src/report/audit/signer.c src/report/audit/signer.h \
	src/report/export/diff.c src/report/export/diff.h \
	src/report/export/export.c src/report/export/export.h \
	src/report/export/junit.c src/report/export/junit.h \
	src/report/export/pcapng.c \
	src/report/export/redact.c src/report/export/redact.h \
	src/report/html/html.c src/report/html/html.h \
	src/report/html/html_case.c src/report/html/html_case.h \
	src/report/html/html_results.c src/report/html/html_results.h

# The style and script of report.html become lists of bytes, which html.c includes.
REPORT_EMBEDDED = report.css.inc report.js.inc
BUILT_SOURCES += $(REPORT_EMBEDDED)
CLEANFILES += $(REPORT_EMBEDDED)
EXTRA_DIST += src/report/html/report.css src/report/html/report.js

$(REPORT_EMBEDDED): %.inc: $(srcdir)/src/report/html/%
	$(AM_V_GEN)od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@
