/* What the subcommands share. Each has a file, and an entry in main.c. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "chip/chip.h"
#include "results/results.h"
#include "runner/plan.h"

enum exit_status {
	EXIT_CLEAN,
	EXIT_CASE_FAILED,
	EXIT_WRONG_CALL,
	EXIT_INCONCLUSIVE
};

enum option_id {
	OPTION_ICS,
	OPTION_READER,
	OPTION_CHIP,
	OPTION_SIMULATE,
	OPTION_CERTS,
	OPTION_ONLY,
	OPTION_SKIP,
	OPTION_IRREVERSIBLE,
	OPTION_FAULT,
	OPTION_CVCA,
	OPTION_KEY,
	OPTION_TARGET,
	OPTION_PORT,
	OPTION_OUT,
	OPTION_JSON,
	OPTION_HELP,
	OPTION_COUNT,
};

/* A set of options is an OR of these. */
#define WITH(option) (1U << OPTION_##option)

struct arguments {
	const char *value[OPTION_COUNT]; /* NULL if absent; empty for a flag that is given */
	struct globs only;
	struct globs skip;
	char **operands;
	size_t operand_count;
};

struct subcommand {
	const char *name; /* one word or two */
	const char *synopsis;
	const char *summary;
	unsigned allowed;
	unsigned required;
	size_t least_operands, most_operands;
	enum exit_status (*run)(const struct arguments *arguments);
};

/* `argv[0]` is the subcommand's last word. The caller frees `arguments` in either case. */
bool arguments_parse(const struct subcommand *subcommand, int argc, char **argv,
		     struct arguments *arguments, struct error *error);
void arguments_free(struct arguments *arguments);
void arguments_print_help(const struct subcommand *subcommand);

/* Prints the error, and returns `status`. */
enum exit_status cli_fail(enum exit_status status, const struct error *error);
enum exit_status cli_status_of(const struct results *results);

/* FAULT_NONE without --fault. */
bool cli_fault(const struct arguments *arguments, enum fault *fault, struct error *error);

/* Loads the set that --certs or the statement names, and holds it against the statement. */
bool cli_load_set(const char *folder, const struct ics *ics, struct certset *set,
		  struct error *error);

enum exit_status cli_demo(const struct arguments *arguments);
enum exit_status cli_run(const struct arguments *arguments);
enum exit_status cli_readers(const struct arguments *arguments);
enum exit_status cli_list(const struct arguments *arguments);
enum exit_status cli_lds(const struct arguments *arguments);
enum exit_status cli_certs_generate(const struct arguments *arguments);
enum exit_status cli_certs_check(const struct arguments *arguments);
enum exit_status cli_certs_show(const struct arguments *arguments);
enum exit_status cli_chip_create(const struct arguments *arguments);
enum exit_status cli_chip_serve(const struct arguments *arguments);
enum exit_status cli_chip_faults(const struct arguments *arguments);

#endif
