/*
 * A run folder from anyone: played back, and exported in every format. The input is trace.jsonl,
 * and after a form feed results.json.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fuzz.h"
#include "report/export/diff.h"
#include "report/export/export.h"
#include "report/export/junit.h"
#include "report/export/redact.h"
#include "report/html/html.h"
#include "report/results_json.h"
#include "report/stored_results.h"
#include "runner/engine/run_replay.h"
#include "runner/read/inspection.h"

static char *folder;

static void remove_folder(void)
{
	static const char *const names[] = { "inputs/ics.xml",
					     "inputs/suites",
					     "inputs/mrz.txt",
					     "inputs",
					     TRACE_FILE,
					     RESULTS_FILE,
					     "" };

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		char *path = path_join(folder, names[i]);

		remove(path);
		free(path);
	}
}

static void link_input(const char *inputs, const char *name, const char *resource)
{
	char *found = path_of_resource(resource);
	char *target = realpath(found, NULL);
	char *path = path_join(inputs, name);

	fuzz_require(target && symlink(target, path) == 0, "the run folder can be set up");
	free(path);
	free(target);
	free(found);
}

static void make_folder(void)
{
	struct error error;

	folder = path_join(getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp", "emrtdtest-fuzz-XXXXXX");
	fuzz_require(mkdtemp(folder) && atexit(remove_folder) == 0, "there is a temporary folder");
	char *inputs = path_join(folder, "inputs");
	fuzz_must(folder_create(inputs, &error), &error);
	link_input(inputs, "ics.xml", "tests/fuzz/bac.xml");
	link_input(inputs, "suites", "suites/eac1");
	link_input(inputs, KEPT_MRZ, "tests/fuzz/mrz.txt");
	free(inputs);
}

static void print_all(const struct run_record *record)
{
	export_text(fuzz_null_stream(), record);
	export_csv(fuzz_null_stream(), record);
	export_pcapng(fuzz_null_stream(), record);
	html_print(fuzz_null_stream(), record);
	junit_print(fuzz_null_stream(), record);
}

static void export_folder(void)
{
	struct stored_results stored = { 0 };
	struct traffic traffic = { 0 };
	struct redacted copy = { 0 };
	const struct manifest no_files = { 0 };
	struct error error = { "" };

	if (fuzz_require_cause(traffic_load(folder, &traffic, &error) &&
				       stored_results_load(folder, &stored, &error),
			       &error)) {
		struct run_record record = { &stored.results, stored.facts, &traffic, &no_files };
		struct run_record redacted = redact(&record, &copy);
		json_t *diff = diff_runs(&record, &redacted);

		print_all(&record);
		export_text(fuzz_null_stream(), &redacted);
		diff_print(fuzz_null_stream(), diff);
		json_decref(diff);
	}
	redacted_free(&copy);
	stored_results_free(&stored);
	traffic_free(&traffic);
}

void fuzz_trace(struct view input)
{
	const uint8_t *feed = input.size ? memchr(input.at, '\f', input.size) : NULL;
	size_t size = feed ? (size_t)(feed - input.at) : input.size;
	struct run_replay played;
	struct error error = { "" };

	if (!folder)
		make_folder();
	fuzz_must(file_write(folder, TRACE_FILE, view_head(input, size), WRITE_ATOMIC, &error) &&
			  file_write(folder, RESULTS_FILE, view_after(input, size + 1),
				     WRITE_ATOMIC, &error),
		  &error);
	fuzz_require_cause(
		run_replay_open(&played, folder, NULL, (struct replay_reader){ 0 }, &error),
		&error);
	run_replay_close(&played);
	export_folder();
}
