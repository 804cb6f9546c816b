#include <errno.h>
#include <signal.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "cli/cli.h"
#include "emrtd/version.h"

#define REPORTING (WITH(OUT) | WITH(JSON))
#define CHOOSING (WITH(ONLY) | WITH(SKIP))

static const struct subcommand subcommands[] = {
	{ .name = "demo",
	  .synopsis = " [--out DIR]",
	  .summary = "Run ics/demo.xml on a throwaway simulated chip",
	  .allowed = REPORTING | CHOOSING | WITH(FAULT),
	  .run = cli_demo },
	{ .name = "run",
	  .synopsis = " --ics FILE (--reader NAME|INDEX | --chip DIR | --simulate) [OPTION]...",
	  .summary = "Run the cases of TR-03105 Part 3.2 that the ICS selects",
	  .allowed = REPORTING | CHOOSING | WITH(ICS) | WITH(READER) | WITH(CHIP) | WITH(SIMULATE) |
		     WITH(CERTS) | WITH(IRREVERSIBLE) | WITH(FAULT),
	  .required = WITH(ICS),
	  .run = cli_run },
	{ .name = "readers",
	  .synopsis = "",
	  .summary = "List the PC/SC readers and their cards",
	  .run = cli_readers },
	{ .name = "list",
	  .synopsis = " [--ics FILE] [--json]",
	  .summary = "List the cases, and which of them an ICS selects",
	  .allowed = CHOOSING | WITH(ICS) | WITH(JSON),
	  .run = cli_list },
	{ .name = "lds",
	  .synopsis = " DIR [--out DIR] [--json]",
	  .summary = "Run the layer 7 cases on saved files",
	  .allowed = REPORTING,
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_lds },
	{ .name = "certs generate",
	  .synopsis = " --ics FILE [--cvca CERT --key KEY] --out DIR",
	  .summary = "Make a certificate set, under a vendor's CVCA or a new root",
	  .allowed = WITH(ICS) | WITH(CVCA) | WITH(KEY) | WITH(TARGET) | WITH(OUT),
	  .required = WITH(ICS) | WITH(OUT),
	  .run = cli_certs_generate },
	{ .name = "certs check",
	  .synopsis = " DIR [--ics FILE] [--cvca CERT]",
	  .summary = "Say whether a folder is a sound certificate set",
	  .allowed = WITH(ICS) | WITH(CVCA) | WITH(JSON),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_certs_check },
	{ .name = "certs show",
	  .synopsis = " FILE...",
	  .summary = "Print CV certificates and requests",
	  .least_operands = 1,
	  .most_operands = SIZE_MAX,
	  .run = cli_certs_show },
	{ .name = "chip create",
	  .synopsis = " DIR --ics FILE [--certs DIR]",
	  .summary = "Make a simulated chip that keeps its state in a folder",
	  .allowed = WITH(ICS) | WITH(CERTS),
	  .required = WITH(ICS),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_chip_create },
	{ .name = "chip serve",
	  .synopsis = " DIR [--port N] [--fault NAME]",
	  .summary = "Put a simulated chip on pcscd's virtual reader",
	  .allowed = WITH(PORT) | WITH(FAULT),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_chip_serve },
	{ .name = "chip faults",
	  .synopsis = " [--json]",
	  .summary = "List the defects that the simulated chip can have",
	  .allowed = WITH(JSON),
	  .run = cli_chip_faults },
};

static void print_overview(FILE *out)
{
	fputs("Usage: emrtdtest COMMAND [OPTION]...\n\nConformance tests for electronic travel "
	      "documents.\n\n",
	      out);
	for (size_t i = 0; i < COUNT_OF(subcommands); i++)
		fprintf(out, "  %-16s%s\n", subcommands[i].name, subcommands[i].summary);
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
	} else if (arguments.value[OPTION_HELP]) {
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

	for (size_t i = 0; i < COUNT_OF(subcommands); i++) {
		int words = count_name_words(&subcommands[i], argc, argv);

		if (words > 0)
			return run_subcommand(&subcommands[i], argc - words, argv + words);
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
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	json_wipe_on_free();
	enum exit_status status = dispatch(argc, argv);
	if (fflush(stdout) != 0 && errno != EPIPE && status == EXIT_CLEAN) {
		fprintf(stderr, "emrtdtest: standard output: %s\n", strerror(errno));
		status = EXIT_INCONCLUSIVE;
	}
	return (int)status;
}
