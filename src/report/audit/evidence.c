#include "report/audit/evidence.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/export/junit.h"
#include "report/html/html.h"
#include "report/stored_results.h"

static void compare_report(const char *folder, const char *name,
			   void (*print)(FILE *out, const struct run_record *record),
			   const struct run_record *record, struct manifest_check *check)
{
	struct buffer stored = { 0 };
	struct error cause;
	char *text = NULL;
	size_t size = 0;
	size_t same = 0;
	size_t line = 1;
	FILE *out = memory_require(open_memstream(&text, &size));

	print(out, record);
	fclose(out);
	file_read_in(folder, name, size, &stored, &cause); /* a failure shows as a difference */
	for (; same < size && same < stored.size && stored.at[same] == (uint8_t)text[same]; same++)
		line += text[same] == '\n';
	if (path_exists(folder, name) && (same < size || same < stored.size))
		manifest_add_problem(
			check, "%s is not what the folder's other files give, from line %zu on",
			name, line);
	buffer_free(&stored);
	free(text);
}

bool evidence_check(const char *folder, const char *trusted, struct manifest_check *check,
		    struct error *error)
{
	struct stored_results stored = { 0 };
	struct traffic traffic = { 0 };
	struct manifest files = { 0 };
	struct error ignored; /* whoever judges the results again reports it */
	bool ok = manifest_check(folder, trusted, check, error);

	check->reports_compared =
		ok && check->present && stored_results_load(folder, &stored, &ignored) &&
		json_get_count(json_object_get(stored.facts, "report"), "layout") ==
			REPORT_LAYOUT &&
		traffic_load(folder, &traffic, &ignored) && manifest_scan(folder, &files, &ignored);
	if (check->reports_compared) {
		const struct run_record record = { &stored.results, stored.facts, &traffic,
						   &files };

		compare_report(folder, HTML_FILE, html_print, &record, check);
		compare_report(folder, JUNIT_FILE, junit_print, &record, check);
	}
	manifest_free(&files);
	traffic_free(&traffic);
	stored_results_free(&stored);
	return ok;
}
