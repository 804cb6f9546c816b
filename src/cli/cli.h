/* What the subcommands share. Each file has a table of its own, which commands.c lists. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "cli/arguments.h"
#include "results/results.h"

struct fault;

/* How the user has called this program, for the command lines that it offers. */
extern const char *cli_program;

/* The options of more than one file. */
extern const struct cli_option option_ics, option_reader, option_chip, option_simulate,
	option_certs, option_plan, option_only, option_skip, option_fault, option_out, option_json;

/* Prints the error, and returns `status`. */
enum exit_status cli_fail(enum exit_status status, const struct error *error);
void cli_warn(const char *format, ...) PRINTF_LIKE(1);
enum exit_status cli_status_of(const struct results *results);

/* NULL without --fault. */
bool cli_fault(const struct arguments *arguments, const struct fault **fault, struct error *error);

extern const struct subcommand run_commands[], readers_commands[], list_commands[],
	probe_commands[], read_commands[], lds_commands[], certs_commands[], chip_commands[],
	pki_commands[], seal_commands[], audit_commands[], verify_commands[], service_commands[],
	request_commands[], lists_commands[], service_admin_commands[], service_call_commands[],
	service_test_commands[], shell_commands[], show_commands[], report_commands[];

#endif
