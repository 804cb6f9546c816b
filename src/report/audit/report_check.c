#include "report/audit/report_check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/stream.h"
#include "report/export/junit.h"
#include "report/html/html.h"
#include "report/layout.h"
#include "report/results_json.h"

enum {
	REPORT_SIZE_LIMIT = 1 << 30
};

static const struct report {
	const char *name;
	void (*print)(FILE *out, const struct run_record *record);
	bool (*check_earlier)(struct view text, const struct run_record *record,
			      struct error *error);
} reports[] = {
	{ HTML_FILE, html_print, earlier_html_check },
	{ JUNIT_FILE, junit_print, earlier_junit_check },
};

static bool has_same_bytes(const struct report *report, struct view stored,
			   const struct run_record *record, struct error *error)
{
	struct memory_stream stream;
	size_t same = 0;
	size_t line = 1;

	memory_stream_open(&stream);
	report->print(stream.out, record);
	size_t size = memory_stream_view(&stream).size;
	const char *text = stream.text;
	for (; same < size && same < stored.size && stored.at[same] == (uint8_t)text[same]; same++)
		line += text[same] == '\n';
	memory_stream_close(&stream);
	return (same == size && same == stored.size) || error_set(error, "from line %zu on", line);
}

static bool check_one(struct audit *audit, const struct report *report, size_t layout,
		      const struct run_record *record)
{
	struct buffer stored = { 0 };
	struct error error;
	bool ok = file_read_in(audit->folder, report->name, REPORT_SIZE_LIMIT, &stored, &error);

	if (ok && layout == report_layout())
		ok = has_same_bytes(report, buffer_view(&stored), record, &error);
	else if (ok)
		ok = report->check_earlier(buffer_view(&stored), record, &error);
	if (!path_exists(audit->folder, report->name))
		audit_say(audit->problems, "%s is missing", report->name);
	else if (!ok)
		audit_say(audit->problems, "%s is not what the folder's other files give, %s",
			  report->name, error.text);
	buffer_free(&stored);
	return ok;
}

static void check_pdf(struct audit *audit, const json_t *report)
{
	if (!path_exists(audit->folder, PDF_FILE))
		return;
	if (json_is_true(json_object_get(report, "pdf")))
		audit_say(audit->held, "Only the manifest vouches for the content of %s.",
			  PDF_FILE);
	else
		audit_say(audit->problems, "%s was not written with the other reports", PDF_FILE);
}

void report_check(struct audit *audit, const struct run_record *record)
{
	size_t layout = json_get_count(json_object_get(record->facts, "report"), "layout");
	bool ok = true;

	check_pdf(audit, json_object_get(record->facts, "report"));
	if (layout == 0) {
		audit_say(audit->problems, "%s does not name the layout of its reports",
			  RESULTS_FILE);
		return;
	}
	if (layout > report_layout()) {
		audit_say(audit->unchecked, "The reports have a later layout than %s knows.",
			  PACKAGE_STRING);
		return;
	}
	for (size_t i = 0; i < COUNT_OF(reports); i++)
		ok &= check_one(audit, &reports[i], layout, record);
	if (ok && layout == report_layout())
		audit_say(audit->held,
			  "The reports are those that the results and the trace give.");
	else if (ok)
		audit_say(audit->held, "The reports have an earlier layout. Their verdicts, counts "
				       "and hashes are those of the folder.");
}
