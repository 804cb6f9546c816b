/* Finds the subcommand that the arguments name, and runs it. */
#include <errno.h>
#include <string.h>

#include "base/json.h"
#include "base/system/process.h"
#include "base/xml/xml_file.h"
#include "cli/cli.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "emrtd/version.h"
#include "results/colour.h"

/* How many words of the command line are this subcommand's name; 0 if they are not. */
static int count_name_words(const struct subcommand *subcommand, int argc, char **argv)
{
	const char *name = subcommand->name;
	struct label word;
	int count = 0;

	while (text_next_word(&name, &word)) {
		if (++count >= argc || !text_equal(word.text, argv[count]))
			return 0;
	}
	return count;
}

static enum exit_status run_subcommand(const struct subcommand *subcommand, int argc, char **argv)
{
	enum exit_status status = EXIT_CLEAN;
	struct arguments arguments;
	struct error error;

	if (!arguments_parse(subcommand, argc, argv, &arguments, &error)) {
		status = cli_fail(EXIT_WRONG_CALL, &error);
		fprintf(stderr, "Usage: emrtdtest %s%s\n", subcommand->name, subcommand->synopsis);
	} else if (option_value(&arguments, &option_help)) {
		arguments_print_help(subcommand);
	} else {
		status = subcommand->run(&arguments);
	}
	arguments_free(&arguments);
	return status;
}

static bool asks_for_help(const char *word)
{
	return text_equal(word, "--help") || text_equal(word, "-h") || text_equal(word, "help");
}

/* With `only_help`, the command's help is printed in place of running it. */
static enum exit_status dispatch(int argc, char **argv, bool only_help)
{
	for (size_t i = 0; command_at(i); i++) {
		int words = count_name_words(command_at(i), argc, argv);

		if (words == 0)
			continue;
		if (!only_help)
			return run_subcommand(command_at(i), argc - words, argv + words);
		arguments_print_help(command_at(i));
		return EXIT_CLEAN;
	}
	bool has_second = argc > 2 && argv[2][0] != '-' && !asks_for_help(argv[2]);
	return help_explain(argv[1], has_second ? argv[2] : NULL,
			    only_help || asks_for_help(argv[argc - 1]));
}

static enum exit_status answer(int argc, char **argv)
{
	if (argc < 2) {
		help_print_overview(stderr);
		return EXIT_WRONG_CALL;
	}
	if (text_equal(argv[1], "--version")) {
		printf("emrtdtest %s\n", emrtd_version());
		return EXIT_CLEAN;
	}
	if (!asks_for_help(argv[1]))
		return dispatch(argc, argv, false);
	if (argc > 2 && !asks_for_help(argv[2]))
		return dispatch(argc - 1, argv + 1, true);
	help_print_overview(stdout);
	return EXIT_CLEAN;
}

int main(int argc, char **argv)
{
	/* A closed pipe or a size limit must not end a run between two irreversible steps. */
	process_survive_failed_writes();
	json_wipe_on_free();
	xml_wipe_on_free();
	colour_choose();
	if (argc > 0)
		cli_program = argv[0];
	enum exit_status status = answer(argc, argv);
	if (fflush(stdout) != 0 && errno != EPIPE && status == EXIT_CLEAN) {
		fprintf(stderr, "emrtdtest: standard output: %s\n", strerror(errno));
		status = EXIT_INCONCLUSIVE;
	}
	return (int)status;
}
