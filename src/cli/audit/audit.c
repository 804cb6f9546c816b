/* audit export and audit diff. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/suggestion.h"
#include "base/system/file_system.h"
#include "base/system/stream.h"
#include "cli/conclude.h"
#include "report/export/diff.h"
#include "report/export/export.h"
#include "report/export/junit.h"
#include "report/export/redact.h"
#include "report/html/html.h"
#include "report/run_group.h"
#include "report/stored_results.h"
#include "results/case_patterns.h"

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
static const struct cli_option option_for_vendor = {
	.name = "for-vendor",
	.help = "as --redact, but with the expected and observed status of each step"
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
	struct manifest all = { 0 };
	bool ok = stored_results_load(folder, &run->stored, error) &&
		  manifest_scan(folder, &all, error);

	run->files = manifest_outside_runs(&all);
	manifest_free(&all);
	return ok;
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

static void keep_messages(struct traffic *traffic, const struct case_patterns *only)
{
	struct traffic kept = { 0 };

	for (size_t i = 0; i < traffic->count; i++) {
		if (case_patterns_match(only, traffic->messages[i].case_id))
			traffic_move_message(&kept, &traffic->messages[i]);
	}
	traffic_free(traffic);
	*traffic = kept;
}

static void keep_cases(struct opened_run *run, const struct case_patterns *only)
{
	struct results *results = &run->stored.results;
	size_t all = results->count;

	results->count = 0;
	for (size_t i = 0; i < all; i++) {
		if (case_patterns_match(only, results->cases[i].info->id))
			results->cases[results->count++] = results->cases[i];
		else
			case_result_free(&results->cases[i]);
	}
	json_put_count(run->stored.facts, "excerpt_of", all);
}

static bool keep_only(struct opened_run *run, struct text_list only, struct error *error)
{
	struct case_patterns patterns = { 0 };
	struct text_list ids = { 0 };

	for (size_t i = 0; i < run->stored.results.count; i++)
		text_list_add(&ids, run->stored.infos[i].id);
	bool ok = case_patterns_read(&patterns, "--only", only, ids, error);
	if (ok) {
		keep_cases(run, &patterns);
		keep_messages(&run->traffic, &patterns);
	}
	case_patterns_free(&patterns);
	text_list_free(&ids);
	return ok;
}

static const struct format *choose_format(const struct arguments *arguments, struct error *error)
{
	const char *name = option_value(arguments, &option_format);
	struct suggestion suggestion = { .typed = name };

	for (size_t i = 0; i < COUNT_OF(formats); i++) {
		if (!name || text_equal(name, formats[i].name))
			return &formats[i];
		suggestion_consider(&suggestion, formats[i].name);
	}
	error_set(error, "there is no format \"%s\"; choose %s", name, option_format.help);
	suggestion_append(&suggestion, error);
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
	if (path_lies_within(folder, arguments->operands[0]) ||
	    path_lies_within(path, arguments->operands[0])) {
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
	else if (ok && option_value(arguments, &option_for_vendor))
		record = redact_for_vendor(&record, &redacted);
	ok = ok && print_to(arguments, format, &record, &error);
	redacted_free(&redacted);
	close_run(&run);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

/* One run, or those of a run on several samples. */
struct side {
	struct opened_run *runs;
	struct run_record *records;
	size_t count;
	bool is_group;
};

static bool open_side(const char *path, struct side *side, struct error *error)
{
	struct folder_list members = run_group_list(path);
	bool ok = true;

	side->is_group = members.count > 0;
	side->count = side->is_group ? members.count : 1;
	side->runs = memory_alloc(side->count, sizeof(*side->runs));
	side->records = memory_alloc(side->count, sizeof(*side->records));
	for (size_t i = 0; ok && i < side->count; i++) {
		ok = open_run(side->is_group ? members.names[i] : path, &side->runs[i], error);
		side->records[i] = record_of(&side->runs[i]);
	}
	folder_list_free(&members);
	return ok;
}

static void close_side(struct side *side)
{
	for (size_t i = 0; i < side->count; i++)
		close_run(&side->runs[i]);
	free(side->records);
	free(side->runs);
}

static enum exit_status print_diff(const struct arguments *arguments, const struct side *before,
				   const struct side *after)
{
	json_t *diff = NULL;

	if (before->is_group || after->is_group)
		diff = diff_samples(before->records, before->count, after->records, after->count);
	else
		diff = diff_runs(before->records, after->records);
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
	struct side before = { 0 };
	struct side after = { 0 };
	struct error error;
	bool ok = open_side(arguments->operands[0], &before, &error) &&
		  open_side(arguments->operands[1], &after, &error);
	enum exit_status status =
		ok ? print_diff(arguments, &before, &after) : cli_fail(EXIT_WRONG_CALL, &error);

	close_side(&before);
	close_side(&after);
	return status;
}

const struct subcommand audit_commands[] = {
	{ .name = "audit export",
	  .synopsis =
		  " DIR [--format NAME] [--only GLOB]... [--redact | --for-vendor] [--out FILE]",
	  .summary = "Write a run's messages and verdicts as text, CSV or pcapng",
	  .options = OPTIONS(&option_format, &option_cases, &option_redact, &option_for_vendor,
			     &option_keep_biometrics, &option_file),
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
