/* Commands that are given as bytes: in the suite, or in the ICS. */
#include <string.h>

#include "formats/iso7816/command_name.h"
#include "runner/interpreter/pass.h"

struct literal {
	size_t size;
	uint8_t bytes[];
};

static bool parse_apdu(const xmlNode *element, struct step *step, struct error *error)
{
	struct buffer bytes = { 0 };
	struct apdu apdu;
	bool ok = text_parse_hex(xml_attribute(element, "bytes"), &bytes) &&
		  apdu_decode(buffer_view(&bytes), &apdu);

	if (ok) {
		struct literal *literal = step_add_arguments(step, sizeof(*literal) + bytes.size);

		literal->size = bytes.size;
		memcpy(literal->bytes, bytes.at, bytes.size);
	}
	buffer_free(&bytes);
	return ok || xml_error(error, element, "bytes must be a command APDU in hex");
}

/* The bytes were checked when their file was loaded. */
static bool build_from(const char *name, struct view bytes, struct command *command)
{
	bool has_pin = command_carries_pin(bytes);

	command->action = label_format("%s %s%s", name,
				       label_hex(view_head(bytes, has_pin ? 4 : bytes.size)).text,
				       has_pin ? " and its PIN" : "");
	return apdu_decode(bytes, &command->apdu);
}

static bool build_apdu(struct pass_context *pass, const struct step *step, struct command *command)
{
	const struct literal *literal = step->arguments;

	(void)pass;
	return build_from("command", (struct view){ literal->bytes, literal->size }, command);
}

static bool build_liveness(struct pass_context *pass, const struct step *step,
			   struct command *command)
{
	const struct sample *sample = pass->sample;
	bool ok = build_from("liveness command", buffer_view(&sample->liveness), command);

	(void)step;
	if (error_is_set(&sample->no_liveness))
		return terminal_fail(pass->terminal, FAILURE_HARNESS, "%s",
				     sample->no_liveness.text);
	return ok;
}

const struct step_type literal_steps[] = {
	{ .name = "liveness", .effect = CHIP_EFFECT_SESSION, .build = build_liveness },
	{ .name = "apdu",
	  .attributes = STEP_ATTRIBUTES({ "bytes", .type = "xs:token", .is_required = true }),
	  .effect = CHIP_EFFECT_UNKNOWN,
	  .parse = parse_apdu,
	  .build = build_apdu },
	{ 0 },
};
