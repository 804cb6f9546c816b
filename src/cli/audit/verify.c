/* audit verify */
#include "cli/audit/verification.h"
#include "cli/cli.h"

static const struct cli_option option_signer = {
	.name = "signer",
	.value = "CERT",
	.help = "demand a signature by this certificate, or under it"
};

static void print_list(const char *prefix, const json_t *list)
{
	for (size_t i = 0; i < json_array_size(list); i++)
		printf("%s%s\n", prefix, json_string_value(json_array_get(list, i)));
}

static enum exit_status conclude(const struct audit *audit, bool as_json)
{
	static const char *const outcomes[] = {
		[EXIT_CLEAN] = "The evidence holds.",
		[EXIT_CASE_FAILED] = "The evidence does NOT hold.",
		[EXIT_INCONCLUSIVE] = "No problem was found, but not everything could be checked.",
	};
	enum exit_status status = json_array_size(audit->gaps) ? EXIT_INCONCLUSIVE : EXIT_CLEAN;

	if (json_array_size(audit->problems) > 0)
		status = EXIT_CASE_FAILED;
	if (as_json) {
		json_t *json = json_pack("{sb sb sO sO sO}", "verified", status == EXIT_CLEAN,
					 "replayed", audit->is_replayed, "held", audit->held,
					 "problems", audit->problems, "unchecked", audit->gaps);

		json_print(json, stdout);
		json_decref(json);
	} else {
		print_list("", audit->held);
		print_list("PROBLEM: ", audit->problems);
		print_list("", audit->gaps);
		puts(outcomes[status]);
	}
	return status;
}

static enum exit_status cli_audit_verify(const struct arguments *arguments)
{
	struct audit audit;
	struct error error;
	bool ok = audit_perform(&audit, arguments->operands[0],
				option_value(arguments, &option_signer), &error);
	enum exit_status status =
		ok ? conclude(&audit, option_value(arguments, &option_json) != NULL)
		   : cli_fail(EXIT_WRONG_CALL, &error);

	audit_free(&audit);
	return status;
}

const struct subcommand verify_commands[] = {
	{ .name = "audit verify",
	  .synopsis = " DIR [--signer CERT] [--json]",
	  .summary = "Check a run folder's manifest, and judge the run again from its trace",
	  .options = OPTIONS(&option_signer, &option_json),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_audit_verify },
	{ 0 },
};
