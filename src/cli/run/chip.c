/* chip create, serve and faults. */
#include "chip/chip.h"
#include "base/json.h"
#include "chip/faults/fault.h"
#include "chip/quirk.h"
#include "cli/cli.h"
#include "link/vpcd.h"
#include "runner/sample/set_match.h"

static const struct cli_option option_port = {
	.name = "port",
	.value = "N",
	.help = "the port of the virtual reader on 127.0.0.1 (default 35963)"
};

static enum exit_status cli_chip_create(const struct arguments *arguments)
{
	const char *folder = arguments->operands[0];
	struct certset set = { 0 };
	struct chip *chip = NULL;
	struct error error;
	struct ics ics;
	bool ok = ics_load(option_value(arguments, &option_ics), &ics, &error) &&
		  ics_obtain_secrets(&ics, &error);
	bool has_set = ics_has(&ics, FEATURE_TA);

	if (ok && (!has_set ||
		   set_load_for_ics(option_value(arguments, &option_certs), &ics, &set, &error)))
		chip = chip_personalise(&ics, has_set ? &set : NULL, &error);
	ok = chip && chip_save(chip, folder, &error);
	if (ok)
		text_print_line(stdout, "%s: a simulated chip for the sample %s", folder,
				ics.sample_id);
	chip_free(chip);
	certset_free(&set);
	ics_free(&ics);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

static bool read_port(const char *text, unsigned *port, struct error *error)
{
	*port = VPCD_DEFAULT_PORT;
	return !text || (text_parse_number(text, UINT16_MAX, port) && *port > 0) ||
	       error_set(error, "--port %s: a port is a number from 1 to 65535", text);
}

static enum exit_status cli_chip_serve(const struct arguments *arguments)
{
	const char *folder = arguments->operands[0];
	const struct fault *fault = NULL;
	struct chip *chip = NULL;
	struct error error;
	unsigned port = 0;

	if (read_port(option_value(arguments, &option_port), &port, &error) &&
	    cli_fault(arguments, &fault, &error))
		chip = chip_open(folder, &error);
	if (!chip)
		return cli_fail(EXIT_WRONG_CALL, &error);
	chip_set_fault(chip, fault);
	struct transport card = chip_transport(chip);
	int connection = vpcd_connect((uint16_t)port, &error);
	if (connection >= 0) {
		text_print_line(stdout,
				"%s is on the virtual reader at port %u; Ctrl-C takes it off",
				folder, port);
		fflush(stdout);
	}
	bool ok = connection >= 0 && vpcd_serve(connection, &card, &error);
	transport_close(&card);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_INCONCLUSIVE, &error);
}

static json_t *fault_json(const struct fault *fault)
{
	json_t *cases = json_array();
	json_t *steps = json_object();
	struct detection detection;

	for (const char *list = fault->detected_by; fault_next_detection(&list, &detection);) {
		json_append(cases, json_text(detection.case_id.text));
		json_put_count(steps, detection.case_id.text, detection.step);
	}
	return json_pack("{ss ss ss so so}", "name", fault->name, "description", fault->description,
			 "ics", fault->ics, "detected_by", cases, "steps", steps);
}

static void print_fault(const struct fault *fault)
{
	const char *separator = "";
	struct detection detection;

	printf("%s\n    %s\n    Detected with %s by", fault->name, fault->description, fault->ics);
	for (const char *list = fault->detected_by; fault_next_detection(&list, &detection);
	     separator = ",")
		printf("%s %s step %u", separator, detection.case_id.text, detection.step);
	putchar('\n');
}

static enum exit_status print_list(const struct arguments *arguments, json_t *list)
{
	if (option_value(arguments, &option_json))
		json_print(list, stdout);
	json_decref(list);
	return EXIT_CLEAN;
}

static enum exit_status cli_chip_faults(const struct arguments *arguments)
{
	json_t *list = json_array();

	for (size_t i = 0; fault_at(i); i++) {
		json_append(list, fault_json(fault_at(i)));
		if (!option_value(arguments, &option_json))
			print_fault(fault_at(i));
	}
	return print_list(arguments, list);
}

static enum exit_status cli_chip_quirks(const struct arguments *arguments)
{
	json_t *list = json_array();

	for (enum quirk quirk = 0; quirk < QUIRK_COUNT; quirk++) {
		const struct quirk_info *info = quirk_info(quirk);

		json_append(list, json_pack("{ss ss}", "name", info->name, "description",
					    info->description));
		if (!option_value(arguments, &option_json))
			printf("%s\n    %s\n", info->name, info->description);
	}
	return print_list(arguments, list);
}

const struct subcommand chip_commands[] = {
	{ .name = "chip create",
	  .synopsis = " DIR --ics FILE [--certs DIR]",
	  .summary = "Make a simulated chip that keeps its state in a folder",
	  .options = OPTIONS(&option_ics, &option_certs),
	  .required = OPTIONS(&option_ics),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_chip_create },
	{ .name = "chip serve",
	  .synopsis = " DIR [--port N] [--fault NAME]",
	  .summary = "Put a simulated chip on pcscd's virtual reader",
	  .options = OPTIONS(&option_fault, &option_port),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_chip_serve },
	{ .name = "chip faults",
	  .synopsis = " [--json]",
	  .summary = "List the defects that the simulated chip can have",
	  .options = OPTIONS(&option_json),
	  .run = cli_chip_faults },
	{ .name = "chip quirks",
	  .synopsis = " [--json]",
	  .summary = "List the ways in which the simulated chip can differ without a defect",
	  .options = OPTIONS(&option_json),
	  .run = cli_chip_quirks },
	{ 0 },
};
