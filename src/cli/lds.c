#include "cli/cli.h"
#include "report/console.h"
#include "report/results_json.h"
#include "report/run_folder.h"
#include "runner/saved_files.h"

static enum exit_status report(const struct arguments *arguments, const struct results *results)
{
	const char *folder = arguments->value[OPTION_OUT];
	json_t *json = results_json(results, NULL, NULL);
	struct error error;
	bool saved = !folder || (folder_create(folder, &error) &&
				 run_folder_save_results(folder, json, WRITE_DURABLE, &error));

	if (saved && arguments->value[OPTION_JSON]) {
		json_print(json, stdout);
	} else if (saved) {
		for (size_t i = 0; i < results->count; i++)
			console_case(stdout, &results->cases[i]);
		console_summary(stdout, results);
	}
	json_decref(json);
	return saved ? cli_status_of(results) : cli_fail(EXIT_WRONG_CALL, &error);
}

enum exit_status cli_lds(const struct arguments *arguments)
{
	struct results results = { .subject = text_copy(arguments->operands[0]),
				   .started = clock_timestamp() };
	struct error error;
	enum exit_status status = saved_files_judge(arguments->operands[0], &results, &error)
					  ? report(arguments, &results)
					  : cli_fail(EXIT_WRONG_CALL, &error);

	results_free(&results);
	return status;
}
