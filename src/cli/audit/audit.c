/* audit export and audit diff. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/file_system.h"
#include "base/system/stream.h"
#include "cli/conclude.h"
#include "report/export/diff.h"
#include "report/export/export.h"
#include "report/export/junit.h"
#include "report/export/redact.h"
#include "report/html/html.h"
#include "report/stored_results.h"

static const struct cli_option option_format = {
	.name = "format", .value = "NAME", .help = "text (the default), csv, pcapng, html or junit"
};
static const struct cli_option option_cases = {
	.name = "only", .value = "GLOB", .help = "just these cases", .repeatable = true
};
static const struct cli_option option_file = { .name = "out",
					       .value = "FILE",
					       .help = "instead of standard output" };
static const struct cli_option option_redact = {
	.name = "redact", .help = "for outsiders: no names, data, passwords or keys"
};

static const struct format {
	const char *name;
	void (*print)(FILE *out, const struct run_record *record);
} formats[] = {
	{ "text", export_text }, { "csv", export_csv },    { "pcapng", export_pcapng },
	{ "html", html_print },  { "junit", junit_print },
};

struct opened_run {
	struct stored_results stored;
	struct traffic traffic;
	struct manifest files;
};

static bool open_run(const char *folder, struct opened_run *run, struct error *error)
{
	return stored_results_load(folder, &run->stored, error) &&
	       manifest_scan(folder, &run->files, error);
}

static struct run_record record_of(const struct opened_run *run)
{
	return (struct run_record){ &run->stored.results, run->stored.facts, &run->traffic,
				    &run->files };
}

static void close_run(struct opened_run *run)
{
	stored_results_free(&run->stored);
	traffic_free(&run->traffic);
	manifest_free(&run->files);
}

static void keep_messages(struct traffic *traffic, struct text_list only)
{
	struct traffic kept = { 0 };

	for (size_t i = 0; i < traffic->count; i++) {
		if (patterns_match(only, traffic->messages[i].case_id))
			traffic_move_message(&kept, &traffic->messages[i]);
	}
	traffic_free(traffic);
	*traffic = kept;
}

static bool keep_only(struct opened_run *run, struct text_list only, struct error *error)
{
	struct results *results = &run->stored.results;
	size_t all = results->count;
	struct text_list ids = { 0 };

	for (size_t i = 0; i < all; i++)
		text_list_add(&ids, results->cases[i].info->id);
	const char *idle = patterns_find_unmatched(only, ids);
	text_list_free(&ids);
	if (idle)
		return error_set(error, "--only %s matches no case of this run", idle);
	results->count = 0;
	for (size_t i = 0; i < all; i++) {
		if (patterns_match(only, results->cases[i].info->id))
			results->cases[results->count++] = results->cases[i];
		else
			case_result_free(&results->cases[i]);
	}
	json_put_count(run->stored.facts, "excerpt_of", all);
	keep_messages(&run->traffic, only);
	return true;
}

static const struct format *choose_format(const struct arguments *arguments, struct error *error)
{
	const char *name = option_value(arguments, &option_format);

	for (size_t i = 0; i < COUNT_OF(formats); i++) {
		if (!name || text_equal(name, formats[i].name))
			return &formats[i];
	}
	error_set(error, "there is no format \"%s\"; choose %s", name, option_format.help);
	return NULL;
}

static bool suits_pcapng(const struct arguments *arguments, const struct traffic *traffic,
			 struct error *error)
{
	if (traffic->count == 0)
		return error_set(error, "%s: no message was exchanged, so there is no capture",
				 arguments->operands[0]);
	return option_value(arguments, &option_file) || !stream_is_terminal(stdout) ||
	       error_set(error, "pcapng is not for a terminal; give --out FILE");
}

static bool lies_within(const char *inner, const char *outer)
{
	char *below = path_resolve(inner);
	char *above = path_resolve(outer);
	size_t length = above ? strlen(above) : 0;
	bool within = below && above && strncmp(below, above, length) == 0 &&
		      (below[length] == '\0' || below[length] == '/');

	free(above);
	free(below);
	return within;
}

/* A device, a pipe or a link, such as /dev/stdout, is written to and not replaced. */
static bool print_in_place(const char *path, const struct format *format,
			   const struct run_record *record, struct error *error)
{
	FILE *out = path ? stream_open_to_write(path) : stdout;

	if (out)
		format->print(out, record);
	bool ok = (out && fflush(out) == 0 && !ferror(out)) || errno == EPIPE ||
		  error_set(error, "%s: %s", path ? path : "standard output", strerror(errno));
	if (out && path)
		fclose(out);
	return ok;
}

static bool print_to(const struct arguments *arguments, const struct format *format,
		     const struct run_record *record, struct error *error)
{
	const char *path = option_value(arguments, &option_file);
	struct draft draft;
	bool ok = false;

	if (!path)
		return print_in_place(NULL, format, record, error);
	char *folder = path_beside(path, ".");
	enum path_kind kind = path_info_of_link(path).kind;
	if (lies_within(folder, arguments->operands[0]) ||
	    lies_within(path, arguments->operands[0])) {
		error_set(error, "%s lies in the run folder, which must stay as its manifest says",
			  path);
	} else if (kind == PATH_FOLDER || kind == PATH_LINK || kind == PATH_SPECIAL) {
		ok = print_in_place(path, format, record, error);
	} else if (draft_open(&draft, folder, path_name(path), error)) {
		format->print(draft.out, record);
		ok = draft_commit(&draft, WRITE_ATOMIC, error);
	}
	free(folder);
	return ok;
}

static enum exit_status cli_export(const struct arguments *arguments)
{
	const char *folder = arguments->operands[0];
	struct text_list only = option_values(arguments, &option_cases);
	struct opened_run run = { 0 };
	struct run_record record = { 0 };
	struct redacted redacted = { 0 };
	struct error error;
	bool keeps_biometrics = option_value(arguments, &option_keep_biometrics) != NULL;
	const struct format *format = choose_format(arguments, &error);
	bool ok = format && open_run(folder, &run, &error) &&
		  traffic_load_with(folder, keeps_biometrics, &run.traffic, &error) &&
		  (only.count == 0 || keep_only(&run, only, &error)) &&
		  (format->print != export_pcapng || suits_pcapng(arguments, &run.traffic, &error));

	if (ok && (keeps_biometrics || record_keeps_biometrics(run.stored.facts)))
		json_object_set_new(json_object_get(run.stored.facts, "report"), "biometrics",
				    json_boolean(keeps_biometrics));
	record = record_of(&run);
	if (ok && option_value(arguments, &option_redact))
		record = redact(&record, &redacted);
	ok = ok && print_to(arguments, format, &record, &error);
	redacted_free(&redacted);
	close_run(&run);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

static enum exit_status print_diff(const struct arguments *arguments, const struct opened_run *runs)
{
	const struct run_record before = record_of(&runs[0]);
	const struct run_record after = record_of(&runs[1]);
	json_t *diff = diff_runs(&before, &after);
	bool differs = json_array_size(json_object_get(diff, "cases")) > 0;

	if (option_value(arguments, &option_json))
		json_print(diff, stdout);
	else
		diff_print(stdout, diff);
	json_decref(diff);
	return differs ? EXIT_CASE_FAILED : EXIT_CLEAN;
}

static enum exit_status cli_diff(const struct arguments *arguments)
{
	struct opened_run runs[2] = { 0 };
	struct error error;
	enum exit_status status = open_run(arguments->operands[0], &runs[0], &error) &&
						  open_run(arguments->operands[1], &runs[1], &error)
					  ? print_diff(arguments, runs)
					  : cli_fail(EXIT_WRONG_CALL, &error);

	close_run(&runs[0]);
	close_run(&runs[1]);
	return status;
}

const struct subcommand audit_commands[] = {
	{ .name = "audit export",
	  .synopsis = " DIR [--format NAME] [--only GLOB]... [--redact] [--out FILE]",
	  .summary = "Write a run's messages and verdicts as text, CSV or pcapng",
	  .options = OPTIONS(&option_format, &option_cases, &option_redact, &option_keep_biometrics,
			     &option_file),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_export },
	{ .name = "audit diff",
	  .synopsis = " A B [--json]",
	  .summary = "Show what changed between two runs; exit with 1 if a case did",
	  .options = OPTIONS(&option_json),
	  .least_operands = 2,
	  .most_operands = 2,
	  .run = cli_diff },
	{ 0 },
};
