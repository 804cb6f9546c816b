/* How every command that judges files or a service ends: the run folder, the output, the status. */
#ifndef CLI_CONCLUDE_H
#define CLI_CONCLUDE_H

#include "cli/cli.h"
#include "report/conclusion.h"

extern const struct cli_option option_lab, option_pdf, option_keep_biometrics, option_laboratory,
	option_customer, option_operator, option_authorised_by, option_received, option_report_id,
	option_deviation, option_sign_key, option_sign_cert;

/* The options of every command that judges, for its OPTIONS(). */
#define REPORTING_OPTIONS                                                                          \
	&option_out, &option_json, &option_pdf, &option_keep_biometrics, &option_lab,              \
		&option_laboratory, &option_customer, &option_operator, &option_authorised_by,     \
		&option_received, &option_report_id, &option_deviation, &option_sign_key,          \
		&option_sign_cert

/* The caller frees `reporting` in either case. */
bool cli_reporting_load(const struct arguments *arguments, struct reporting *reporting,
			struct error *error);

/* For a command that should not start work which cli_conclude() could not sign. */
bool cli_reporting_check(const struct arguments *arguments, struct error *error);

enum exit_status cli_conclude(const struct arguments *arguments,
			      const struct conclusion *conclusion);

#endif
