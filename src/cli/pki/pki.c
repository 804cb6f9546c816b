/* pki: judge certificates, CRLs and signed lists. */
#include <ctype.h>
#include <stdlib.h>

#include "base/memory.h"
#include "cli/conclude.h"
#include "pki/console.h"
#include "pki/files.h"

#define PROFILES                                                                                   \
	"CSCA-Root, CSCA-Root-New, CSCA-Link, DS, MLS, DLS, COMM, CRL, ML, DL, defect-list or "    \
	"black-list"

static const struct cli_option option_profile = {
	.name = "profile",
	.value = "NAME",
	.help = "judge as " PROFILES,
};
static const struct cli_option option_issuer = {
	.name = "issuer",
	.value = "FILE",
	.help = "certificates or a master list in which to find issuers",
	.repeatable = true,
};
static const struct cli_option option_state = {
	.name = "state",
	.value = "CODE",
	.help = "the issuing State or organization, such as DE or DEU",
};
static const struct cli_option option_entries = {
	.name = "entries",
	.help = "also judge every certificate in a master list",
};
static const struct cli_option option_all = {
	.name = "all",
	.help = "print every case, not only those that need attention",
};

static bool read_options(const struct arguments *arguments, struct pki_input *how,
			 struct error *error)
{
	const char *profile = option_value(arguments, &option_profile);
	const char *state = option_value(arguments, &option_state);

	how->entries = option_value(arguments, &option_entries);
	if (profile && !pki_profile_from_name(profile, &how->profile))
		return error_set(error, "--profile: \"%s\" is not " PROFILES, profile);
	if (!state)
		return true;
	struct label code = label_format("%s", state);
	for (char *c = code.text; *c; c++)
		*c = (char)toupper((unsigned char)*c);
	how->state = country_by_code(view_of_text(code.text));
	return (how->state && how->state->role != COUNTRY_NATIONALITY) ||
	       error_set(error, "--state: \"%s\" is no issuer's code in ISO 3166-1 or Doc 9303-3",
			 state);
}

static bool load(const struct arguments *arguments, struct pki_files *files, struct error *error)
{
	const struct pki_input as_issuer = { .issuer_only = true };
	struct text_list issuers = option_values(arguments, &option_issuer);
	struct pki_input how = { 0 };
	bool ok = read_options(arguments, &how, error) && cli_reporting_check(arguments, error);

	for (size_t i = 0; ok && i < arguments->operand_count; i++)
		ok = pki_files_add(files, arguments->operands[i], &how, error);
	for (size_t i = 0; ok && i < issuers.count; i++)
		ok = pki_files_add(files, issuers.items[i], &as_issuer, error);
	for (size_t i = 0; i < files->passed_over_count; i++)
		text_print_line(stderr, "emrtdtest: passed over %s", files->passed_over[i]);
	return ok;
}

static enum exit_status judge(const struct arguments *arguments, const struct pki_files *files)
{
	struct results results = {
		.subject = text_format("%s%s", arguments->operands[0],
				       arguments->operand_count > 1 ? " and others" : ""),
		.started = clock_timestamp(),
		.complete = true,
	};
	struct kept_file *kept = memory_alloc(files->count, sizeof(*kept));
	struct label *names = memory_alloc(files->count, sizeof(*names));
	const struct conclusion conclusion = {
		.results = &results,
		.files = kept,
		.file_count = files->count,
		.print = option_value(arguments, &option_all) ? pki_print_all : pki_print_brief,
	};

	for (size_t i = 0; i < files->count; i++) {
		const struct pki_file *file = &files->files[i];

		names[i] = label_format("inputs/%zu-%s", i + 1,
					label_text(view_of_text(path_name(file->path))).text);
		kept[i] = (struct kept_file){ names[i].text, buffer_view(&file->content) };
	}
	for (size_t i = 0; i < files->passed_over_count; i++)
		results_add_deviation(&results, "Passed over %s", files->passed_over[i]);
	pki_set_judge(files->set, &results);
	enum exit_status status = cli_conclude(arguments, &conclusion);
	results_free(&results);
	free(names);
	free(kept);
	return status;
}

static enum exit_status cli_pki(const struct arguments *arguments)
{
	struct pki_files files = { .set = pki_set_new() };
	struct error error;
	bool ok = load(arguments, &files, &error);
	enum exit_status status = ok ? judge(arguments, &files) : cli_fail(EXIT_WRONG_CALL, &error);

	pki_files_free(&files);
	return status;
}

const struct subcommand pki_commands[] = {
	{ .name = "pki",
	  .synopsis = " [--profile NAME] [--issuer FILE]... [--state CODE] [--entries] FILE...",
	  .summary = "Judge certificates, CRLs, and master, deviation, defect and black lists",
	  .options = OPTIONS(&option_profile, &option_issuer, &option_state, &option_entries,
			     &option_all, REPORTING_OPTIONS),
	  .least_operands = 1,
	  .most_operands = SIZE_MAX,
	  .run = cli_pki },
	{ 0 },
};
