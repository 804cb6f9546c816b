/* audit verify */
#include "cli/cli.h"
#include "report/audit/verification.h"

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

static void print_kept(const json_t *ids)
{
	if (json_array_size(ids) == 0)
		return;
	fputs("This release sends other commands, so these were checked against the trace but not "
	      "played back:",
	      stdout);
	for (size_t i = 0; i < json_array_size(ids); i++)
		printf(" %s", json_string_value(json_array_get(ids, i)));
	putchar('\n');
}

static void print_corrections(const json_t *corrections)
{
	for (size_t i = 0; i < json_array_size(corrections); i++) {
		const json_t *correction = json_array_get(corrections, i);
		const char *now = json_get_text(correction, "now");
		const char *folder = json_get_text(correction, "folder");

		printf("CORRECTED: %s%s%s is recorded as %s, and %s%s: %s\n",
		       json_get_words(correction, "id"), folder ? " in " : "", folder ? folder : "",
		       json_get_words(correction, "recorded"),
		       now ? "is now judged " : "may be judged otherwise in a new run",
		       now ? now : "", json_get_words(correction, "why"));
	}
}

static enum exit_status conclude(const struct audit *audit, bool as_json)
{
	static const char *const outcomes[] = {
		[EXIT_CLEAN] = "The evidence holds.",
		[EXIT_CASE_FAILED] = "The evidence does NOT hold.",
		[EXIT_INCONCLUSIVE] = "No problem was found, but not everything could be checked.",
	};
	enum exit_status status =
		json_array_size(audit->unchecked) ? EXIT_INCONCLUSIVE : EXIT_CLEAN;

	if (json_array_size(audit->problems) > 0)
		status = EXIT_CASE_FAILED;
	if (as_json) {
		json_t *json =
			json_pack("{sb sb sO sO sO sO sO}", "verified", status == EXIT_CLEAN,
				  "replayed", audit->is_replayed, "held", audit->held, "problems",
				  audit->problems, "unchecked", audit->unchecked, "corrections",
				  audit->corrections, "not_replayed", audit->kept);

		json_print(json, stdout);
		json_decref(json);
	} else {
		print_list("", audit->held);
		print_kept(audit->kept);
		print_corrections(audit->corrections);
		print_list("PROBLEM: ", audit->problems);
		print_list("", audit->unchecked);
		if (status == EXIT_CLEAN && json_array_size(audit->corrections) > 0)
			puts("The record is intact, but a later release has corrected how the "
			     "cases "
			     "above are judged.");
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
	  .summary = "Check a run or a final report, and judge each run again from its trace",
	  .options = OPTIONS(&option_signer, &option_json),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_audit_verify },
	{ 0 },
};
