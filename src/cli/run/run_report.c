#include "cli/run/run_report.h"

#include "report/results_json.h"
#include "results/console.h"

bool run_report_print_saved(const char *folder)
{
	struct buffer text = { 0 };
	struct error ignored;
	bool ok = file_read_in(folder, RESULTS_FILE, RESULTS_SIZE_LIMIT, &text, &ignored);

	if (ok)
		fwrite(text.at, 1, text.size, stdout);
	buffer_free(&text);
	return ok;
}

void run_report_print_json(const struct run_report *report, bool is_saved, FILE *out)
{
	if (is_saved && run_report_print_saved(report->folder))
		return;
	json_t *facts = run_report_facts(report);
	results_print(out, &report->run->results, facts);
	json_decref(facts);
}

void run_report_print_summary(const struct run_report *report, FILE *out)
{
	console_summary(out, &report->run->results);
	text_print_line(out, "Results and trace: %s", report->folder);
}

enum exit_status run_report_status(const struct run_report *report, const struct error *unsaved)
{
	const struct results *results = &report->run->results;
	struct error stopped = results->stopped;
	/* The reset of a card has no cases to judge. */
	bool is_done = text_equal(report->settings->command, "reset") && !error_is_set(&stopped);
	enum exit_status status = is_done ? EXIT_CLEAN : cli_status_of(results);

	if (error_is_set(&stopped)) {
		error_locate(&stopped, "%s", report->ics->sample_id);
		cli_fail(status, &stopped);
	}
	if (!unsaved)
		return status;
	return cli_fail(status == EXIT_CLEAN ? EXIT_INCONCLUSIVE : status, unsaved);
}
