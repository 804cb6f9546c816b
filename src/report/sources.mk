include src/report/show/sources.mk

libengine_a_SOURCES += \
	src/report/biometrics.c src/report/biometrics.h \
	src/report/certificate_text.c src/report/certificate_text.h \
	src/report/conclusion.c src/report/conclusion.h \
	src/report/layout.c src/report/layout.h \
	src/report/list_json.c src/report/list_json.h \
	src/report/record.c src/report/record.h \
	src/report/recording.c src/report/recording.h \
	src/report/results_json.c src/report/results_json.h \
	src/report/resumption.c src/report/resumption.h \
	src/report/run_folder.c src/report/run_folder.h \
	src/report/run_group.c src/report/run_group.h \
	src/report/run_results.c src/report/run_results.h \
	src/report/stored_results.c src/report/stored_results.h \
	src/report/traffic.c src/report/traffic.h \
	src/report/audit/audit.c src/report/audit/audit.h \
	src/report/audit/earlier_html.c \
	src/report/audit/earlier_junit.c \
	src/report/audit/exchanges.c src/report/audit/exchanges.h \
	src/report/audit/final_check.c src/report/audit/final_check.h \
	src/report/audit/replay_check.c src/report/audit/replay_check.h \
	src/report/audit/report_check.c src/report/audit/report_check.h \
	src/report/audit/results_check.c src/report/audit/results_check.h \
	src/report/audit/suites_check.c src/report/audit/suites_check.h \
	src/report/audit/trace_check.c src/report/audit/trace_check.h \
	src/report/audit/verification.c src/report/audit/verification.h \
	src/report/audit/manifest.c src/report/audit/manifest.h \
	src/report/audit/rule_check.c src/report/audit/rule_check.h \
	src/report/audit/shell_check.c src/report/audit/shell_check.h \
	src/report/audit/signer.c src/report/audit/signer.h \
	src/report/certifier/conformity.c src/report/certifier/conformity.h \
	src/report/certifier/lab.c src/report/certifier/lab.h \
	src/report/certifier/pdf.c src/report/certifier/pdf.h \
	src/report/certifier/sections.c src/report/certifier/sections.h \
	src/report/certifier/statement.c src/report/certifier/statement.h \
	src/report/certifier/units.c src/report/certifier/units.h \
	src/report/certifier/written_date.c src/report/certifier/written_date.h \
	src/report/final/decisions.c src/report/final/decisions.h \
	src/report/final/final_html.c src/report/final/final_html.h \
	src/report/final/final_facts.c src/report/final/final_facts.h \
	src/report/final/final_report.c src/report/final/final_report.h \
	src/report/final/merge.c src/report/final/merge.h \
	src/report/final/review.c src/report/final/review.h \
	src/report/final/sources.c src/report/final/sources.h \
	src/report/export/diff.c src/report/export/diff.h \
	src/report/export/export.c src/report/export/export.h \
	src/report/export/junit.c src/report/export/junit.h \
	src/report/export/pcapng.c \
	src/report/export/redact.c src/report/export/redact.h

include src/report/html/sources.mk

BUILT_SOURCES += sections.css.inc
CLEANFILES += sections.css.inc
EXTRA_DIST += src/report/certifier/sections.css

sections.css.inc: $(srcdir)/src/report/certifier/sections.css
	$(AM_V_GEN)od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@
