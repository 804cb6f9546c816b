/* probe: draft a statement from a sample. */
#include <string.h>

#include "base/system/file_system.h"
#include "cli/link_options.h"
#include "cli/run/subject.h"
#include "runner/read/probe.h"

static const struct cli_option option_can = {
	.name = "can", .value = "DIGITS", .help = "the card access number, to try and to declare"
};
static const struct cli_option option_set = {
	.name = "certs", .value = "DIR", .help = "the sample's certificate set, for its algorithm"
};
static const struct cli_option option_file = { .name = "out",
					       .value = "FILE",
					       .help = "a new file, instead of standard output" };

static bool take_can(const char *can, struct ics *ics, struct error *error)
{
	const size_t least = 4;
	const size_t most = 16;

	if (!can)
		return true;
	ics->can = label_format("%s", can);
	return (strlen(can) >= least && strlen(can) <= most &&
		strspn(can, "0123456789") == strlen(can)) ||
	       error_set(error, "--can: a card access number has %zu to %zu digits", least, most);
}

static bool check_new(const char *path, struct error *error)
{
	return !path || !path_is_taken(path) ||
	       error_set(error, "%s exists already; name a new file", path);
}

/* It has no run folder, so this is the only record of them. */
static void print_repeats(const struct link *link)
{
	for (size_t i = 0; i < json_array_size(link->repeats.list); i++) {
		const json_t *repeat = json_array_get(link->repeats.list, i);
		bool is_chips = json_is_true(json_object_get(repeat, "confirmed"));

		text_print_line(stderr, "Repeated, %s: %s",
				is_chips ? "with the same answer" : "perhaps for a glitch",
				json_get_words(repeat, "answer"));
	}
}

static void set_up_link(const struct link_options *options, bool through_reader, struct link *link)
{
	struct settings settings = { .through_reader = through_reader };

	link_options_apply(options, link, &settings);
	settings_init_link(&settings, NULL, link);
}

static enum exit_status draft(struct ics *ics, const struct certset *set, struct link *link,
			      const char *path, struct error *error)
{
	struct buffer xml = { 0 };
	enum exit_status status = EXIT_CLEAN;

	if (!probe_sample(ics, set, link, &xml, error))
		status = EXIT_INCONCLUSIVE;
	else if (!path)
		fwrite(xml.at, 1, xml.size, stdout);
	else if (!file_write_new(path, buffer_view(&xml), error))
		status = EXIT_WRONG_CALL;
	else
		text_print_line(stdout,
				"%s: a draft; go through the comments that start with CHECK", path);
	print_repeats(link);
	buffer_free(&xml);
	return status;
}

static enum exit_status cli_probe(const struct arguments *arguments)
{
	const char *path = option_value(arguments, &option_file);
	const char *folder = option_value(arguments, &option_set);
	enum exit_status status = EXIT_WRONG_CALL;
	struct subject_choice subject;
	struct link_options link_options;
	struct certset set = { 0 };
	struct link link = { 0 };
	struct ics declared = { 0 };
	struct ics found = { 0 };
	struct error error;

	if (subject_choose(arguments, &subject, &error) &&
	    link_options_read(arguments, subject.reader != NULL, &link_options, &error) &&
	    subject_identify(arguments, &declared, &found, &error) &&
	    take_can(option_value(arguments, &option_can), &found, &error) &&
	    check_new(path, &error) && (!folder || certset_load(folder, NULL, &set, &error)))
		status = subject_connect(&subject, NULL, NULL, &link.transport, &error);
	if (status == EXIT_CLEAN) {
		set_up_link(&link_options, subject.reader != NULL, &link);
		status = draft(&found, folder ? &set : NULL, &link, path, &error);
	}
	if (status != EXIT_CLEAN)
		cli_fail(status, &error);
	link_close(&link);
	certset_free(&set);
	ics_free(&found);
	ics_free(&declared);
	return status;
}

const struct subcommand probe_commands[] = {
	{ .name = "probe",
	  .synopsis = " --mrz TEXT (--reader NAME|INDEX | --chip DIR) [--out FILE] [OPTION]...",
	  .summary = "Draft an ICS from what a sample shows",
	  .options = OPTIONS(&option_mrz, &option_can, &option_reader, &option_chip, &option_set,
			     &option_reset_pause, &option_answer_time, LINK_OPTIONS, &option_file),
	  .required = OPTIONS(&option_mrz),
	  .run = cli_probe },
	{ 0 },
};
