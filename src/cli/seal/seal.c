/* seal check and seal verify, which read seals, and the table of all four commands. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "cli/conclude.h"
#include "cli/seal/kit.h"
#include "seal/console.h"
#include "seal/inspect.h"
#include "seal/keyring_files.h"

static const struct cli_option option_signer = {
	.name = "signer",
	.value = "CERT",
	.help = "a signer's certificate, or a folder of them",
	.repeatable = true
};
static const struct cli_option option_trust = {
	.name = "trust",
	.value = "CERT...",
	.help = "CSCAs, master lists, signers and CRLs, or folders of them",
	.repeatable = true,
	.takes_list = true
};
static const struct cli_option option_profile = {
	.name = "profile",
	.value = "NAME",
	.help = "visa, mrv-a, mrv-b, visa-version-3, visa-version-4 or etd",
	.repeatable = true
};
static const struct cli_option option_at = {
	.name = "at",
	.value = "YYYY-MM-DD",
	.help = "when the certificates must be valid (default: today)"
};

/* What differs between the two commands. */
struct method {
	bool (*inspect)(const struct seal_inspection *inspection, const char *name,
			struct view file, struct error *error);
	void (*print)(const struct results *results);
};

/* The inputs, for the run folder. Numbers keep files of one name apart. */
struct kept_files {
	struct kept_file *files;
	char **names;
	struct buffer *contents;
	size_t count;
};

static struct kept_files kept_files_new(size_t most)
{
	return (struct kept_files){ memory_alloc(most, sizeof(struct kept_file)),
				    memory_alloc(most, sizeof(char *)),
				    memory_alloc(most, sizeof(struct buffer)), 0 };
}

static void kept_files_add(struct kept_files *kept, const char *folder, const char *path,
			   const char *suffix, struct view content)
{
	size_t i = kept->count++;

	kept->names[i] = text_format("%s/%zu-%.120s%s", folder, i + 1, path_name(path), suffix);
	buffer_put(&kept->contents[i], content);
	kept->files[i] = (struct kept_file){ kept->names[i], buffer_view(&kept->contents[i]) };
}

static void kept_files_free(struct kept_files *kept)
{
	for (size_t i = 0; i < kept->count; i++) {
		free(kept->names[i]);
		buffer_free(&kept->contents[i]);
	}
	free(kept->contents);
	free(kept->names);
	free(kept->files);
}

/* A file that is named twice is judged once, since subjects are told apart by name. */
static bool is_first_mention(json_t *seen, const char *path)
{
	bool is_first = !json_object_get(seen, path);

	json_object_set_new_nocheck(seen, path, json_true());
	return is_first;
}

static bool inspect_files(const struct arguments *arguments, const struct method *method,
			  const struct seal_inspection *inspection, struct kept_files *kept,
			  struct error *error)
{
	const struct keyring *keyring = inspection->keyring;
	bool keeps = option_value(arguments, &option_out);
	struct buffer content = { 0 };
	json_t *seen = json_object();
	bool ok = true;

	for (size_t i = 0; ok && i < arguments->operand_count; i++) {
		const char *path = arguments->operands[i];

		if (!is_first_mention(seen, path))
			continue;
		ok = file_read(path, SEAL_FILE_LIMIT, &content, error) &&
		     method->inspect(inspection, path, buffer_view(&content), error);
		if (ok && keeps)
			kept_files_add(kept, "files", path, "", buffer_view(&content));
	}
	for (size_t i = 0; keeps && i < keyring->count; i++)
		kept_files_add(kept, "inputs", keyring->items[i].source, ".der",
			       buffer_view(&keyring->items[i].der));
	json_decref(seen);
	buffer_free(&content);
	return ok;
}

static enum exit_status conclude(const struct arguments *arguments, const struct method *method,
				 struct seal_inspection inspection)
{
	size_t count = arguments->operand_count;
	struct results results = { .subject = count == 1 ? text_copy(arguments->operands[0])
							 : text_format("%zu files of seals", count),
				   .started = clock_timestamp(),
				   .complete = true };
	struct kept_files kept = kept_files_new(count + inspection.keyring->count);
	enum exit_status status = EXIT_CLEAN;
	struct error error;

	inspection.results = &results;
	if (inspect_files(arguments, method, &inspection, &kept, &error))
		status = cli_conclude(arguments, &(struct conclusion){ .results = &results,
								       .files = kept.files,
								       .file_count = kept.count,
								       .print = method->print });
	else
		status = cli_fail(EXIT_WRONG_CALL, &error);
	kept_files_free(&kept);
	results_free(&results);
	return status;
}

static bool load_certificates(const struct arguments *arguments, const struct cli_option *option,
			      struct keyring *keyring, struct error *error)
{
	struct text_list paths = option_values(arguments, option);

	for (size_t i = 0; i < paths.count; i++) {
		if (!keyring_load(keyring, paths.items[i], option == &option_trust, error))
			return error_locate(error, "--%s", option->name);
	}
	return true;
}

static const struct named_profile {
	const char *name;
	enum seal_kind kind;
	enum seal_feature mrz;
	uint8_t version;
} profiles[] = {
	{ "visa", SEAL_VISA, SEAL_FEATURE_COUNT, 0 },
	{ "etd", SEAL_ETD, SEAL_FEATURE_COUNT, 0 },
	{ "mrv-a", SEAL_VISA, FEATURE_MRZ_A, 0 },
	{ "mrv-b", SEAL_VISA, FEATURE_MRZ_B, 0 },
	{ "visa-mrv-a", SEAL_VISA, FEATURE_MRZ_A, 0 },
	{ "visa-mrv-b", SEAL_VISA, FEATURE_MRZ_B, 0 },
	{ "visa-version-3", SEAL_VISA, SEAL_FEATURE_COUNT, SEAL_VERSION_3 },
	{ "visa-version-4", SEAL_VISA, SEAL_FEATURE_COUNT, SEAL_VERSION_4 },
	{ "visa-3", SEAL_VISA, SEAL_FEATURE_COUNT, SEAL_VERSION_3 },
	{ "visa-4", SEAL_VISA, SEAL_FEATURE_COUNT, SEAL_VERSION_4 },
};

/* Part 6 prints "VISA Version 3", and `list` prints "VISA_Version_3". */
static const struct named_profile *find_profile(const char *name)
{
	struct label spelt = label_format("%s", name);

	for (char *at = strpbrk(spelt.text, " _"); at; at = strpbrk(at, " _"))
		*at = '-';
	for (size_t i = 0; i < COUNT_OF(profiles); i++) {
		if (text_equal_any_case(spelt.text, profiles[i].name))
			return &profiles[i];
	}
	return NULL;
}

/* False if it contradicts one before. A visa has a type and a version. */
static bool add_profile(const struct named_profile *profile, struct seal_inspection *inspection)
{
	if (inspection->kind == SEAL_UNKNOWN)
		inspection->kind = profile->kind;
	if (inspection->declared_mrz == SEAL_FEATURE_COUNT)
		inspection->declared_mrz = profile->mrz;
	if (!inspection->declared_version)
		inspection->declared_version = profile->version;
	return profile->kind == inspection->kind &&
	       (profile->mrz == SEAL_FEATURE_COUNT || profile->mrz == inspection->declared_mrz) &&
	       (!profile->version || profile->version == inspection->declared_version);
}

static bool read_profiles(struct text_list names, struct seal_inspection *inspection,
			  struct error *error)
{
	for (size_t i = 0; i < names.count; i++) {
		const struct named_profile *profile = find_profile(names.items[i]);

		if (!profile)
			return error_set(error, "--profile %s: choose %s", names.items[i],
					 option_profile.help);
		if (!add_profile(profile, inspection))
			return error_set(error, "--profile %s contradicts the one before it",
					 names.items[i]);
	}
	return true;
}

static enum exit_status cli_seal_check(const struct arguments *arguments)
{
	static const struct method method = { inspect_by_cases, seal_console_checks };
	struct keyring signers = { 0 };
	struct seal_inspection inspection = { .keyring = &signers,
					      .declared_mrz = SEAL_FEATURE_COUNT };
	struct error error;
	bool ok = read_profiles(option_values(arguments, &option_profile), &inspection, &error) &&
		  load_certificates(arguments, &option_signer, &signers, &error);
	enum exit_status status =
		ok ? conclude(arguments, &method, inspection) : cli_fail(EXIT_WRONG_CALL, &error);

	keyring_free(&signers);
	return status;
}

static bool read_day(const char *text, struct date *day, struct error *error)
{
	*day = date_today();
	return !text || (date_parse(text, day) && date_is_valid(*day)) ||
	       error_set(error, "--at %s: write a date as YYYY-MM-DD", text);
}

static enum exit_status cli_seal_verify(const struct arguments *arguments)
{
	static const struct method method = { inspect_by_policy, seal_console_validations };
	struct keyring keyring = { 0 };
	struct seal_inspection inspection = { .keyring = &keyring };
	struct error error;
	bool ok = read_day(option_value(arguments, &option_at), &inspection.day, &error) &&
		  load_certificates(arguments, &option_trust, &keyring, &error) &&
		  load_certificates(arguments, &option_signer, &keyring, &error) &&
		  keyring_resolve(&keyring, &error);
	enum exit_status status =
		ok ? conclude(arguments, &method, inspection) : cli_fail(EXIT_WRONG_CALL, &error);

	keyring_free(&keyring);
	return status;
}

const struct subcommand seal_commands[] = {
	{ .name = "seal check",
	  .synopsis = " [--signer CERT]... [--profile NAME]... [--out DIR] [--json] FILE...",
	  .summary = "Run the generator cases on visible digital seals",
	  .options = OPTIONS(&option_signer, &option_profile, REPORTING_OPTIONS),
	  .least_operands = 1,
	  .most_operands = SIZE_MAX,
	  .run = cli_seal_check },
	{ .name = "seal verify",
	  .synopsis = " FILE... --trust CERT... [--signer CERT]... [--out DIR] [--json]",
	  .summary = "Validate seals by the policy of Doc 9303-13",
	  .options = OPTIONS(&option_trust, &option_signer, &option_at, REPORTING_OPTIONS),
	  .required = OPTIONS(&option_trust),
	  .least_operands = 1,
	  .most_operands = SIZE_MAX,
	  .run = cli_seal_verify },
	{ .name = "seal make",
	  .synopsis = " --out DIR [--symbology NAME] [--profile NAME] [--as-printed]",
	  .summary = "Make a test CSCA, and a seal for each verifier case",
	  .options = OPTIONS(&option_out, &option_symbology, &option_verifier_profile,
			     &option_as_printed),
	  .required = OPTIONS(&option_out),
	  .run = cli_seal_make },
	{ .name = "seal grade",
	  .synopsis = " DIR (--verifier 'COMMAND {}' | --answers FILE) [--out DIR] [--json]",
	  .summary = "Run the verifier cases with the seals from 'seal make'",
	  .options = OPTIONS(&option_verifier, &option_time_limit, &option_answers,
			     &option_verifier_profile, &option_as_printed, REPORTING_OPTIONS),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_seal_grade },
	{ 0 },
};
