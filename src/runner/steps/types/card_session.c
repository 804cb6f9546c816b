/* The preconditions of a signature card. */
#include "base/memory.h"
#include "formats/eac/esign.h"
#include "runner/interpreter/pass.h"
#include "runner/sample/card_demand.h"
#include "runner/sample/gap.h"
#include "terminal/files.h"

static enum demand read_demand(const xmlNode *element, const char *name)
{
	static const char *const demands[] = { [DEMAND_ABSENT] = "absent",
					       [DEMAND_PRESENT] = "present",
					       [DEMAND_BLOCKED] = "blocked" };

	return (enum demand)xml_choice(element, name, demands, COUNT_OF(demands));
}

static bool parse_card(const xmlNode *element, struct step *step, struct error *error)
{
	struct card_demand *demand = step_add_arguments(step, sizeof(*demand));

	(void)error;
	*demand = (struct card_demand){ read_demand(element, "pin"), read_demand(element, "key") };
	return true;
}

static enum chip_effect effect_of_card(const struct step *step, const struct certset *set)
{
	const struct card_demand *demand = step->arguments;

	(void)set;
	return demand->pin || demand->key ? CHIP_EFFECT_PERMANENT : CHIP_EFFECT_NONE;
}

/* The application's driver has seen to it, once for all passes and outside the case's verdict. */
static bool establish_card(struct pass_context *pass, const struct step *step)
{
	(void)pass, (void)step;
	return true;
}

static bool parse_gap(const xmlNode *element, struct step *step, struct error *error)
{
	static const char *const passwords[] = {
		[PASSWORD_CAN] = "CAN", [PASSWORD_PIN] = "PIN", [PASSWORD_PUK] = "PUK"
	};
	struct gap *gap = step_add_arguments(step, sizeof(*gap));

	(void)error;
	gap->password =
		(enum password_kind)xml_choice(element, "password", passwords, COUNT_OF(passwords));
	gap->dv = step->inputs.certificates[0] = xml_attribute(element, "dv");
	gap->terminal = step->inputs.certificates[1] = xml_attribute(element, "terminal");
	step->inputs.signer = gap->terminal;
	return true;
}

static enum chip_effect effect_of_gap(const struct step *step, const struct certset *set)
{
	const struct gap *gap = step->arguments;

	(void)set;
	return gap->password == PASSWORD_CAN ? CHIP_EFFECT_SESSION : CHIP_EFFECT_COUNTER;
}

static bool establish_gap(struct pass_context *pass, const struct step *step)
{
	return gap_perform(pass->sample, step->arguments);
}

static bool select_esign(struct pass_context *pass, const struct step *step)
{
	(void)step;
	return terminal_select_by_name(pass->terminal, "eSign", ESIGN_APPLICATION_ID);
}

const struct step_type card_session_steps[] = {
	{ .name = "card",
	  .attributes = STEP_ATTRIBUTES({ "pin", .choices = "absent present blocked" },
					{ "key", .choices = "absent present" }),
	  .effect = CHIP_EFFECT_PERMANENT,
	  .effect_of = effect_of_card,
	  .feature = FEATURE_ESIGN,
	  .precedes_reset = true,
	  .parse = parse_card,
	  .establish = establish_card },
	{ .name = "gap",
	  .attributes =
		  STEP_ATTRIBUTES({ "password", .choices = "CAN PIN PUK", .is_required = true },
				  { "dv", .type = "Id", .is_required = true },
				  { "terminal", .type = "Id", .is_required = true }),
	  .effect = CHIP_EFFECT_COUNTER,
	  .effect_of = effect_of_gap,
	  .feature = FEATURE_ESIGN,
	  .parse = parse_gap,
	  .establish = establish_gap },
	{ .name = "select-esign", .effect = CHIP_EFFECT_SESSION, .establish = select_esign },
	{ 0 },
};
