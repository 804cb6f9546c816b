/* chip create, serve and faults. */
#include "chip/chip.h"
#include "base/json.h"
#include "chip/faults/fault.h"
#include "chip/perso/from_files.h"
#include "chip/quirk.h"
#include "cli/cli.h"
#include "cli/run/samples.h"
#include "link/vpcd.h"
#include "runner/read/saved_files.h"
#include "runner/sample/set_match.h"

static const struct cli_option option_port = {
	.name = "port",
	.value = "N",
	.help = "the port of the virtual reader on 127.0.0.1 (default 35963)"
};

static const struct cli_option option_listen = {
	.name = "listen",
	.help = "wait on 127.0.0.1 for --reader tcp:, instead of calling pcscd; port 0 is any free "
		"one"
};

static const struct cli_option option_from = {
	.name = "from",
	.value = "DIR",
	.help = "serve the files that 'read' or another program has saved in this folder"
};

/* `set` stays empty if the chip needs none. */
static bool load_inputs(const struct arguments *arguments, struct ics *ics, struct certset *set,
			struct error *error)
{
	const char *statement = option_value(arguments, &option_ics);
	const char *certificates = option_value(arguments, &option_certs);
	const bool is_copy = option_value(arguments, &option_from) != NULL;

	if (!statement && !is_copy)
		return error_set(error, "chip create needs --ics FILE, --from DIR or both");
	if (!statement)
		return !certificates || certset_load(certificates, NULL, set, error);
	if (!samples_load_statement(arguments, ics, error) ||
	    (!is_copy && !ics_obtain_secrets(ics, error)))
		return false;
	/* A draft of "probe" names no set, and saved files make a chip without one. */
	if (!ics_has(ics, FEATURE_TA) || (is_copy && !certificates && !ics->ta.certificates))
		return true;
	return set_load_for_ics(certificates, ics, set, error);
}

static bool create_from_ics(const char *folder, const struct ics *ics, const struct certset *set,
			    struct error *error)
{
	struct chip *chip = chip_personalise(ics, set, error);
	bool ok = chip && chip_save(chip, folder, error);

	if (ok)
		text_print_line(stdout, "%s: a simulated chip for the sample %s", folder,
				ics->sample_id);
	chip_free(chip);
	return ok;
}

static bool create_from_files(const char *folder, struct chip_source source, struct error *error)
{
	struct saved_files files = { 0 };
	struct buffer remarks = { 0 };
	struct chip *chip = NULL;

	source.files = files.content;
	if (saved_files_load(source.folder, false, &files, error))
		chip = chip_from_files(&source, &remarks, error);
	bool ok = chip && chip_save(chip, folder, error);
	if (ok)
		text_print_line(stdout, "%s: a simulated chip with the files of %s", folder,
				source.folder);
	if (ok && remarks.size > 0)
		fwrite(remarks.at, 1, remarks.size, stdout);
	chip_free(chip);
	buffer_free(&remarks);
	saved_files_free(&files);
	return ok;
}

static enum exit_status cli_chip_create(const struct arguments *arguments)
{
	const char *folder = arguments->operands[0];
	struct certset set = { 0 };
	struct ics ics = { 0 };
	struct error error;
	bool ok = load_inputs(arguments, &ics, &set, &error);
	const struct chip_source source = {
		.folder = option_value(arguments, &option_from),
		.ics = ics.application ? &ics : NULL,
		.set = set.root ? &set : NULL,
	};

	if (ok && source.folder)
		ok = create_from_files(folder, source, &error);
	else if (ok)
		ok = create_from_ics(folder, &ics, source.set, &error);
	certset_free(&set);
	ics_free(&ics);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

static bool read_port(const char *text, bool may_be_zero, unsigned *port, struct error *error)
{
	*port = VPCD_DEFAULT_PORT;
	return !text || (text_parse_number(text, UINT16_MAX, port) && (*port > 0 || may_be_zero)) ||
	       error_set(error, "--port %s: a port is a number from 1 to 65535", text);
}

static bool serve_listening(const char *folder, uint16_t port, const struct transport *card,
			    struct error *error)
{
	int listener = vpcd_listen(&port, error);

	if (listener < 0)
		return false;
	text_print_line(stdout, "%s waits for --reader tcp:127.0.0.1:%u; Ctrl-C takes it off",
			folder, port);
	fflush(stdout);
	return vpcd_serve_callers(listener, card, error);
}

static bool serve_pcscd(const char *folder, uint16_t port, const struct transport *card,
			struct error *error)
{
	int connection = vpcd_connect(port, error);

	if (connection < 0)
		return false;
	text_print_line(stdout, "%s is on the virtual reader at port %u; Ctrl-C takes it off",
			folder, port);
	fflush(stdout);
	return vpcd_serve(connection, card, error);
}

static enum exit_status cli_chip_serve(const struct arguments *arguments)
{
	const char *folder = arguments->operands[0];
	const bool listens = option_value(arguments, &option_listen) != NULL;
	const struct fault *fault = NULL;
	struct chip *chip = NULL;
	struct error error;
	unsigned port = 0;

	if (read_port(option_value(arguments, &option_port), listens, &port, &error) &&
	    cli_fault(arguments, &fault, &error))
		chip = chip_open(folder, &error);
	if (!chip)
		return cli_fail(EXIT_WRONG_CALL, &error);
	chip_set_fault(chip, fault);
	struct transport card = chip_transport(chip);
	bool ok = (listens ? serve_listening : serve_pcscd)(folder, (uint16_t)port, &card, &error);
	transport_close(&card);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_INCONCLUSIVE, &error);
}

static json_t *fault_json(const struct fault *fault)
{
	json_t *cases = json_array();
	json_t *steps = json_object();
	struct detection detection = { 0 };

	for (const char *list = fault->detected_by; fault_next_detection(&list, &detection);) {
		json_append(cases, json_text(detection.case_id.text));
		json_put_count(steps, detection.case_id.text, detection.step);
	}
	return json_pack("{ss ss ss so so sb}", "name", fault->name, "description",
			 fault->description, "ics", fault->ics, "detected_by", cases, "steps",
			 steps, "broad", fault->is_broad);
}

static void print_fault(const struct fault *fault)
{
	const char *separator = "";
	struct detection detection = { 0 };

	printf("%s\n    %s\n", fault->name, fault->description);
	if (fault->is_broad)
		puts("    It stops a run or fails a large part of it.");
	if (!fault->detected_by || !*fault->detected_by)
		return;
	printf("    Detected with %s by", fault->ics);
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
	  .synopsis = " DIR [--ics FILE] [--from DIR] [--certs DIR]",
	  .summary = "Make a simulated chip that keeps its state in a folder",
	  .options = OPTIONS(&option_ics, SAMPLE_OPTIONS, &option_from, &option_certs),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_chip_create },
	{ .name = "chip serve",
	  .synopsis = " DIR [--listen] [--port N] [--fault NAME]",
	  .summary = "Put a simulated chip on pcscd's virtual reader, or on a port",
	  .options = OPTIONS(&option_fault, &option_listen, &option_port),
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
