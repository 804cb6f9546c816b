/* probe: draft a statement from a sample. */

#include "runner/read/probe.h"
#include "base/system/file_system.h"
#include "cli/link_options.h"
#include "cli/read/passwords.h"
#include "cli/run/subject.h"

static const struct cli_option option_cvca = {
	.name = "cvca",
	.value = "CERT",
	.help = "the certificate of the sample's trust point, for its algorithm and dates"
};
static const struct cli_option option_set = {
	.name = "certs", .value = "DIR", .help = "the sample's certificate set, for its algorithm"
};
static const struct cli_option option_file = { .name = "out",
					       .value = "FILE",
					       .help = "a new file, instead of standard output" };

static bool load_root(const struct arguments *arguments, struct certset *set,
		      struct probe_root *root, struct error *error)
{
	const char *folder = option_value(arguments, &option_set);
	const char *certificate = option_value(arguments, &option_cvca);

	if (folder && !certset_load(folder, certificate, set, error))
		return false;
	root->set = folder ? set : NULL;
	return !certificate || probe_root_read(certificate, root, error);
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

static enum exit_status draft(struct ics *ics, const struct probe_root *root, struct link *link,
			      const char *path, struct error *error)
{
	struct buffer xml = { 0 };
	enum exit_status status = EXIT_CLEAN;

	if (!probe_sample(ics, root, link, &xml, error))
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
	enum exit_status status = EXIT_WRONG_CALL;
	struct subject_choice subject;
	struct link_options link_options;
	struct certset set = { 0 };
	struct probe_root root = { 0 };
	struct link link = { 0 };
	struct ics declared = { 0 };
	struct ics found = { 0 };
	struct error error;

	if (subject_choose(arguments, &subject, &error) &&
	    link_options_read(arguments, subject.reader != NULL, &link_options, &error) &&
	    passwords_identify(arguments, &declared, &found, &error) &&

	    check_new(path, &error) && load_root(arguments, &set, &root, &error))
		status = subject_connect(&subject, NULL, NULL, &link.transport, &error);
	if (status == EXIT_CLEAN) {
		set_up_link(&link_options, subject.reader != NULL, &link);
		status = draft(&found, &root, &link, path, &error);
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
	  .synopsis = " (--mrz TEXT | --can DIGITS) (--reader NAME|INDEX | --chip DIR) [--out "
		      "FILE] [OPTION]...",
	  .summary = "Draft an ICS from what a sample shows",
	  .options =
		  OPTIONS(PASSWORD_OPTIONS, &option_reader, &option_chip, &option_cvca, &option_set,
			  &option_reset_pause, &option_answer_time, LINK_OPTIONS, &option_file),

	  .run = cli_probe },
	{ 0 },
};
