/* Finds the subcommand that the arguments name, and runs it. */
#include <errno.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/system/process.h"
#include "base/xml/xml_file.h"
#include "cli/cli.h"
#include "emrtd/version.h"

static const struct subcommand *const tables[] = {
	run_commands,     readers_commands,       list_commands,         probe_commands,
	read_commands,    lds_commands,           certs_commands,        request_commands,
	lists_commands,   chip_commands,          audit_commands,        verify_commands,
	shell_commands,   show_commands,
#ifdef HAVE_COUNTRIES
	pki_commands,
#endif
#ifdef HAVE_SEALS
	seal_commands,
#endif
#ifdef HAVE_SERVICES
	service_commands, service_admin_commands, service_call_commands, service_test_commands,
#endif
};

/* What configure has left out. The last one has no word. */
static const struct absent_part {
	const char *word; /* the first of its commands' names */
	const char *what;
	const char *needs;
} absent_parts[] = {
#ifndef HAVE_COUNTRIES
	{ "pki", "the command 'pki'", "iso-codes" },
#endif
#ifndef HAVE_SEALS
	{ "seal", "the 'seal' commands", "iso-codes, libdmtx, zxing-cpp, libpng and C++" },
#endif
#ifndef HAVE_SERVICES
	{ "service", "the 'service' commands", "libcurl, libmicrohttpd and SQLite" },
#endif
	{ 0 },
};

static void print_absence(FILE *out, const char *start, const struct absent_part *part)
{
	fprintf(out, "%s build lacks %s; configure it with %s.\n", start, part->what, part->needs);
}

/* NULL beyond the last. */
static const struct subcommand *subcommand_at(size_t index)
{
	for (size_t i = 0; i < COUNT_OF(tables); i++) {
		for (const struct subcommand *each = tables[i]; each->name; each++) {
			if (index-- == 0)
				return each;
		}
	}
	return NULL;
}

static void print_overview(FILE *out)
{
	fputs("Usage: emrtdtest COMMAND [OPTION]...\n\nConformance tests for electronic travel "
	      "documents.\n\n",
	      out);
	for (size_t i = 0; subcommand_at(i); i++)
		fprintf(out, "  %-16s  %s\n", subcommand_at(i)->name, subcommand_at(i)->summary);
	for (const struct absent_part *part = absent_parts; part->word; part++)
		print_absence(out, part == absent_parts ? "\nThis" : "This", part);
	fputs("\n'emrtdtest COMMAND --help' shows a command's options.\n"
	      "Exit status: 0 nothing failed or was inconclusive; 1 a case failed; 2 wrong call "
	      "or\n"
	      "unusable input; 3 nothing failed, but a case was inconclusive or the reader "
	      "failed.\n",
	      out);
}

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

static enum exit_status dispatch(int argc, char **argv)
{
	const char *last = argv[argc - 1];

	for (size_t i = 0; subcommand_at(i); i++) {
		int words = count_name_words(subcommand_at(i), argc, argv);

		if (words > 0)
			return run_subcommand(subcommand_at(i), argc - words, argv + words);
	}
	for (const struct absent_part *part = absent_parts; part->word; part++) {
		if (text_equal(part->word, argv[1])) {
			print_absence(stderr, "emrtdtest: this", part);
			return EXIT_WRONG_CALL;
		}
	}
	if (argc == 2 && text_equal(last, "--version")) {
		printf("emrtdtest %s\n", emrtd_version());
		return EXIT_CLEAN;
	}
	if (text_equal(last, "--help") || text_equal(last, "-h") || text_equal(last, "help")) {
		print_overview(stdout);
		return EXIT_CLEAN;
	}
	if (argc > 1)
		text_print_line(stderr, "emrtdtest: there is no command \"%s%s%s\"", argv[1],
				argc > 2 ? " " : "", argc > 2 ? argv[2] : "");
	print_overview(stderr);
	return EXIT_WRONG_CALL;
}

int main(int argc, char **argv)
{
	/* A closed pipe or a size limit must not end a run between two irreversible steps. */
	process_survive_failed_writes();
	json_wipe_on_free();
	xml_wipe_on_free();
	enum exit_status status = dispatch(argc, argv);
	if (fflush(stdout) != 0 && errno != EPIPE && status == EXIT_CLEAN) {
		fprintf(stderr, "emrtdtest: standard output: %s\n", strerror(errno));
		status = EXIT_INCONCLUSIVE;
	}
	return (int)status;
}
