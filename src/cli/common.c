#include "cli/cli.h"
#include "runner/set_match.h"

enum exit_status cli_fail(enum exit_status status, const struct error *error)
{
	fflush(stdout);
	text_print_line(stderr, "emrtdtest: %s", error->text);
	return status;
}

enum exit_status cli_status_of(const struct results *results)
{
	if (results_count(results, VERDICT_FAIL) > 0)
		return EXIT_CASE_FAILED;
	if (results_count(results, VERDICT_INCONCLUSIVE) > 0 || error_is_set(&results->stopped))
		return EXIT_INCONCLUSIVE;
	return EXIT_CLEAN;
}

bool cli_fault(const struct arguments *arguments, enum fault *fault, struct error *error)
{
	const char *name = arguments->value[OPTION_FAULT];

	*fault = FAULT_NONE;
	return !name || fault_from_name(name, fault) ||
	       error_set(error, "there is no fault \"%s\"; 'emrtdtest chip faults' lists them",
			 name);
}

bool cli_load_set(const char *folder, const struct ics *ics, struct certset *set,
		  struct error *error)
{
	if (!folder)
		folder = ics->ta.certificates;
	if (!folder)
		return error_set(error,
				 "%s names no certificate set; add certificates=\"DIR\" to "
				 "<terminal-authentication>, or use --certs",
				 ics->file.path);
	if (!certset_load(folder, ics->ta.trust_point_file, set, error))
		return error_locate(error, "the certificate set");
	return set_matches_ics(set, ics, error);
}
