/* chip create, serve and faults. */
#include "base/json.h"
#include "cli/cli.h"
#include "link/vpcd.h"

enum exit_status cli_chip_create(const struct arguments *arguments)
{
	const char *folder = arguments->operands[0];
	struct certset set = { 0 };
	struct chip *chip = NULL;
	struct error error;
	struct ics ics;
	bool ok = ics_load(arguments->value[OPTION_ICS], &ics, &error);
	bool has_set = ics_has(&ics, PROFILE_TA);

	if (ok && (!has_set || cli_load_set(arguments->value[OPTION_CERTS], &ics, &set, &error)))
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

enum exit_status cli_chip_serve(const struct arguments *arguments)
{
	const char *folder = arguments->operands[0];
	enum fault fault = FAULT_NONE;
	struct chip *chip = NULL;
	struct error error;
	unsigned port = 0;

	if (read_port(arguments->value[OPTION_PORT], &port, &error) &&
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

static json_t *fault_json(const struct fault_info *info)
{
	const char *ids = info->detected_by;
	json_t *cases = json_array();
	struct label id;

	while (text_next_word(&ids, &id))
		json_append(cases, json_text(id.text));
	return json_pack("{ss ss ss so}", "name", info->name, "description", info->description,
			 "ics", info->ics, "detected_by", cases);
}

enum exit_status cli_chip_faults(const struct arguments *arguments)
{
	json_t *list = json_array();

	for (enum fault fault = FAULT_NONE + 1; fault < FAULT_COUNT; fault++) {
		const struct fault_info *info = fault_info(fault);

		json_append(list, fault_json(info));
		if (!arguments->value[OPTION_JSON])
			printf("%s\n    %s\n    Detected with %s by %s\n", info->name,
			       info->description, info->ics, info->detected_by);
	}
	if (arguments->value[OPTION_JSON])
		json_print(list, stdout);
	json_decref(list);
	return EXIT_CLEAN;
}
