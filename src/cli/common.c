/* The options and functions of cli.h. */
#include "cli/cli.h"

#include <stdlib.h>

#include "base/suggestion.h"
#include "chip/faults/fault.h"
#include "results/notices.h"

const char *cli_program = "emrtdtest";

const struct cli_option option_ics = {
	.name = "ics", .value = "FILE", .help = "the sample's Implementation Conformance Statement"
};
const struct cli_option option_reader = {
	.name = "reader",
	.value = "READER",
	.help = "a name or index from 'emrtdtest readers', or tcp:HOST:PORT; by default the reader "
		"with a card"
};
const struct cli_option option_chip = { .name = "chip",
					.value = "DIR",
					.help = "a simulated chip from 'emrtdtest chip create'" };
const struct cli_option option_simulate = {
	.name = "simulate", .help = "a throwaway simulated chip; implies --irreversible"
};
const struct cli_option option_certs = {
	.name = "certs",
	.value = "DIR",
	.help = "the certificate set, instead of the one in the ICS"
};
const struct cli_option option_plan = {
	.name = "plan",
	.value = "NAME",
	.help = "this test plan, instead of those that the ICS selects",
	.repeatable = true
};
const struct cli_option option_only = {
	.name = "only",
	.value = "GLOB",
	.help = "just these cases, such as K_4 or 'K_*', and those that they need",
	.repeatable = true
};
const struct cli_option option_skip = {
	.name = "skip", .value = "GLOB", .help = "not these cases", .repeatable = true
};
const struct cli_option option_fault = {
	.name = "fault",
	.value = "NAME",
	.help = "give the simulated chip a defect from 'emrtdtest chip faults'"
};
const struct cli_option option_out = { .name = "out",
				       .value = "DIR",
				       .help = "a new or empty folder to write to" };
const struct cli_option option_json = { .name = "json",
					.help = "print JSON alone on standard output" };

enum exit_status cli_fail(enum exit_status status, const struct error *error)
{
	fflush(stdout);
	text_print_line(stderr, "emrtdtest: %s", error->text);
	return status;
}

void cli_warn(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *text = text_vformat(format, arguments);
	va_end(arguments);
	fflush(stdout);
	text_print_line(stderr, "emrtdtest: warning: %s", text);
	free(text);
}

enum exit_status cli_status_of(const struct results *results)
{
	enum verdict overall = results_overall(results);
	char *notice = error_is_set(&results->stopped) ? NULL : notice_of_nothing_judged(results);

	fflush(stdout);
	if (notice)
		text_print_line(stderr, "emrtdtest: %s", notice);
	free(notice);
	if (overall == VERDICT_FAIL)
		return EXIT_CASE_FAILED;
	return overall == VERDICT_PASS ? EXIT_CLEAN : EXIT_INCONCLUSIVE;
}

bool cli_fault(const struct arguments *arguments, const struct fault **fault, struct error *error)
{
	const char *name = option_value(arguments, &option_fault);
	struct suggestion suggestion = { .typed = name };

	*fault = fault_by_name(name);
	if (!name || *fault)
		return true;
	for (size_t i = 0; fault_at(i); i++)
		suggestion_consider(&suggestion, fault_at(i)->name);
	error_set(error, "there is no fault \"%s\"; 'emrtdtest chip faults' lists them", name);
	return suggestion_append(&suggestion, error);
}
