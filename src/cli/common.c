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

static bool load_declared_set(const struct ics *ics, struct certset *set, struct error *error)
{
	if (!ics->ta.certificates)
		return xml_error(
			error, ics->ta.element,
			"no certificate set is named; add certificates=\"DIR\", or use --certs");
	return certset_load(ics->ta.certificates, ics->ta.trust_point_file, set, error) ||
	       xml_error(error, ics->ta.element,
			 "the certificate set: %s; correct certificates=\"DIR\", which starts at "
			 "this file's folder, or use --certs",
			 error->text);
}

bool cli_load_set(const char *folder, const struct ics *ics, struct certset *set,
		  struct error *error)
{
	bool loaded = folder ? certset_load(folder, ics->ta.trust_point_file, set, error) ||
				       error_locate(error, "the certificate set")
			     : load_declared_set(ics, set, error);

	return loaded && set_matches_ics(set, ics, error);
}
