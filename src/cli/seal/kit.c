#include "cli/seal/kit.h"

#include <stdlib.h>

#include "cli/conclude.h"
#include "seal/kit/answers.h"
#include "seal/kit/grade.h"
#include "seal/kit/kit.h"
#include "seal/kit/sheet.h"
#include "seal/kit/verifier.h"

enum {
	USUAL_SECONDS = 10,
	MOST_SECONDS = 3600,
	ANSWERS_LIMIT = 1 << 20,
};

const struct cli_option option_symbology = { .name = "symbology",
					     .value = "NAME",
					     .help = "datamatrix (the default), qr or aztec" };
const struct cli_option option_verifier_profile = {
	.name = "profile",
	.value = "NAME",
	.help = "mrv or etd, for a verifier that does not read both"
};
const struct cli_option option_as_printed = {
	.name = "as-printed",
	.help = "a visa without Visa Type must be rejected, against Doc 9303-7"
};
const struct cli_option option_verifier = {
	.name = "verifier",
	.value = "COMMAND",
	.help = "run on each image {}; exit 0 accepts, 1 rejects"
};
const struct cli_option option_time_limit = { .name = "timeout",
					      .value = "SECONDS",
					      .help = "for each image (default 10)" };
const struct cli_option option_answers = { .name = "answers",
					   .value = "FILE",
					   .help = "the kit's " KIT_ANSWERS ", filled in" };

/* Leaves `profile` alone without the option. */
static bool read_profile(const struct arguments *arguments, enum verifier_profile *profile,
			 struct error *error)
{
	const char *name = option_value(arguments, &option_verifier_profile);

	return !name || verifier_profile_from_name(name, profile) ||
	       error_set(error, "--profile %s: choose mrv, etd or both", name);
}

enum exit_status cli_seal_make(const struct arguments *arguments)
{
	const char *symbology = option_value(arguments, &option_symbology);
	struct kit kit = { .folder = option_value(arguments, &option_out),
			   .as_printed = option_value(arguments, &option_as_printed) };
	struct error error;
	bool ok =
		(!symbology || symbology_from_name(symbology, &kit.symbology) ||
		 error_set(&error, "--symbology %s: choose datamatrix, qr or aztec", symbology)) &&
		read_profile(arguments, &kit.profile, &error) && kit_make(&kit, &error);

	if (ok) {
		text_print_line(stdout, "%s: %zu seals as %s codes", kit.folder,
				json_object_size(json_object_get(kit.index, "cases")),
				symbology_name(kit.symbology));
		puts("Have the verifier trust the certificates in certs. Then use 'seal grade' "
		     "with\n"
		     "--verifier, or print " SEAL_SHEET ", fill in " KIT_ANSWERS
		     " and use --answers.");
	}
	kit_free(&kit);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

static bool open_kit(const struct arguments *arguments, struct kit *kit, struct error *error)
{
	if (!kit_open(arguments->operands[0], kit, error))
		return false;
	enum verifier_profile profile = kit->profile;
	if (!read_profile(arguments, &profile, error))
		return false;
	if (!kit_suits(kit, profile))
		return error_set(
			error, "%s: made for another profile; give 'seal make' the same --profile",
			kit->folder);
	kit->profile = profile;
	kit->as_printed |= option_value(arguments, &option_as_printed) != NULL;
	return true;
}

static bool read_seconds(const char *text, double *seconds, struct error *error)
{
	char *end = NULL;

	*seconds = text ? strtod(text, &end) : USUAL_SECONDS;
	return !text || (*end == '\0' && *seconds > 0 && *seconds <= MOST_SECONDS) ||
	       error_set(error, "--timeout %s: give seconds above 0, up to %d", text, MOST_SECONDS);
}

static bool ask_verifier(const struct arguments *arguments, const struct kit *kit,
			 struct answer *answers, struct error *error)
{
	const char *out = option_value(arguments, &option_out);
	struct verifier verifier = { 0 };
	double seconds = 0;
	/* A folder that cannot take the results must not show only after all the work. */
	bool ok = read_seconds(option_value(arguments, &option_time_limit), &seconds, error) &&
		  verifier_parse(option_value(arguments, &option_verifier), seconds, &verifier,
				 error) &&
		  cli_reporting_check(arguments, error) && (!out || folder_create(out, error)) &&
		  grade_ask(kit, &verifier, answers, error);

	verifier_free(&verifier);
	return ok;
}

static bool get_answers(const struct arguments *arguments, const struct kit *kit,
			struct buffer *form, struct answer *answers, struct error *error)
{
	const char *path = option_value(arguments, &option_answers);

	if (!path == !option_value(arguments, &option_verifier))
		return error_set(error, "give either --verifier 'COMMAND {}' or --answers FILE");
	if (!path)
		return ask_verifier(arguments, kit, answers, error);
	return file_read(path, ANSWERS_LIMIT, form, error) &&
	       answers_parse(buffer_view(form), path, answers, error);
}

static enum exit_status conclude(const struct arguments *arguments, const struct kit *kit,
				 struct view form, const struct results *results)
{
	struct buffer index = { 0 };

	json_encode(kit->index, JSON_INDENT(2), &index);
	struct kept_file files[] = { { "inputs/" KIT_INDEX, buffer_view(&index) },
				     { "inputs/" KIT_ANSWERS, form } };
	enum exit_status status =
		cli_conclude(arguments, &(struct conclusion){ .results = results,
							      .files = files,
							      .file_count = form.size ? 2 : 1 });
	buffer_free(&index);
	return status;
}

enum exit_status cli_seal_grade(const struct arguments *arguments)
{
	const char *command = option_value(arguments, &option_verifier);
	struct results results = { .started = clock_timestamp(), .complete = true };
	struct answer *answers = answers_new();
	enum exit_status status = EXIT_CLEAN;
	struct buffer form = { 0 };
	struct error error;
	struct kit kit;

	if (open_kit(arguments, &kit, &error) &&
	    get_answers(arguments, &kit, &form, answers, &error)) {
		results.subject =
			text_copy(command ? command : option_value(arguments, &option_answers));
		grade_answers(&kit, answers, &results);
		status = conclude(arguments, &kit, buffer_view(&form), &results);
	} else {
		status = cli_fail(EXIT_WRONG_CALL, &error);
	}
	buffer_free(&form);
	answers_free(answers);
	results_free(&results);
	kit_free(&kit);
	return status;
}
