#include "cli/cli.h"
#include "report/console.h"
#include "report/results_json.h"
#include "report/run_folder.h"
#include "runner/saved_files.h"

static bool save(const char *folder, const struct saved_files *files, const json_t *json,
		 struct error *error)
{
	bool ok = folder_create(folder, error);

	for (enum lds_file file = 0; ok && file < FILE_COUNT; file++)
		ok = !files->content[file].at ||
		     run_folder_save_file(folder, file, &files->content[file], error);
	return ok && run_folder_save_results(folder, json, WRITE_DURABLE, error);
}

static void print(const struct results *results)
{
	for (size_t i = 0; i < results->count; i++)
		console_case(stdout, &results->cases[i]);
	console_summary(stdout, results);
}

enum exit_status cli_lds(const struct arguments *arguments)
{
	const char *out = arguments->value[OPTION_OUT];
	struct results results = { .subject = text_copy(arguments->operands[0]),
				   .started = clock_timestamp() };
	struct saved_files files;
	struct error error;
	json_t *json = NULL;
	bool ok = saved_files_load(arguments->operands[0], &files, &error);

	if (ok) {
		saved_files_judge(&files, &results);
		json = results_json(&results, NULL, NULL);
		ok = !out || save(out, &files, json, &error);
	}
	if (ok && arguments->value[OPTION_JSON])
		json_print(json, stdout);
	else if (ok)
		print(&results);
	enum exit_status status = ok ? cli_status_of(&results) : cli_fail(EXIT_WRONG_CALL, &error);
	json_decref(json);
	saved_files_free(&files);
	results_free(&results);
	return status;
}
