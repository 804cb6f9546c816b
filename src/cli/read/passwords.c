#include "cli/read/passwords.h"

#include "cli/run/samples.h"
#include "ics/passwords.h"
#include "runner/apps/application.h"

const struct cli_option option_mrz = { .name = "mrz",
				       .value = "TEXT",
				       .help = "the sample's machine readable zone, in quotes" };
const struct cli_option option_number = {
	.name = "number",
	.value = "TEXT",
	.help = "the document number, with the two dates instead of --mrz"
};
const struct cli_option option_birth = {
	.name = "birth",
	.value = "DATE",
	.help = "the date of birth, as in 1980-01-31, 31.01.1980 or 800131"
};
const struct cli_option option_expiry = { .name = "expiry",
					  .value = "DATE",
					  .help = "the date of expiry" };
const struct cli_option option_can = {
	.name = "can",
	.value = "DIGITS",
	.help = "the card access number, which is enough for a sample with PACE"
};

static bool take_declared(const struct arguments *arguments, struct ics *declared,
			  struct ics *found, struct error *error)
{
	if (!samples_load_statement(arguments, declared, error))
		return false;
	if (application_driver_of(declared) != &epassport_driver)
		return error_set(error,
				 "%s describes a signature card, and this command is for passports",
				 declared->file.path);
	found->sample_id = declared->sample_id;
	found->mrz = declared->mrz;
	found->can = declared->can;
	return true;
}

/* Each by itself first, so that an error names its option. */
static bool take_typed(const struct typed_passwords *typed, struct ics *found, struct error *error)
{
	if (!passwords_parse(&(struct typed_passwords){ .mrz = typed->mrz }, found, error))
		return error_locate(error, "--mrz");
	if (!passwords_parse(&(struct typed_passwords){ .can = typed->can }, found, error))
		return error_locate(error, "--can");
	return passwords_parse(typed, found, error) ||
	       error_locate(error, "--number, --birth and --expiry");
}

bool passwords_identify(const struct arguments *arguments, struct ics *declared, struct ics *found,
			struct error *error)
{
	const struct typed_passwords typed = {
		.mrz = option_value(arguments, &option_mrz),
		.number = option_value(arguments, &option_number),
		.birth = option_value(arguments, &option_birth),
		.expiry = option_value(arguments, &option_expiry),
		.can = option_value(arguments, &option_can),
	};
	const bool is_typed = typed.mrz || typed.number || typed.birth || typed.expiry || typed.can;
	const bool has_statement = option_value(arguments, &option_ics) != NULL;

	/* Not the document number, which is personal data and a part of the password. */
	found->sample_id = UNNAMED_SAMPLE;
	if (is_typed && has_statement)
		return error_set(
			error,
			"give exactly one of a password, such as --mrz TEXT, and --ics FILE");
	if (has_statement)
		return take_declared(arguments, declared, found, error);
	if (option_value(arguments, &option_samples) || option_value(arguments, &option_sample))
		return error_set(error,
				 "--samples goes with the product's statement; give --ics FILE");
	if (!is_typed)
		return error_set(
			error,
			"a password is needed: give --mrz TEXT, or --number with "
			"--birth and --expiry, or --can; 'read' also takes it from --ics FILE");
	return take_typed(&typed, found, error);
}
