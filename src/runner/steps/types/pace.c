/* The messages of PACE, with the PACEInfo of the pass. */
#include "base/memory.h"
#include "formats/iso7816/status.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/pass.h"
#include "terminal/messages.h"

static const char *const round_steps[PACE_ROUND_COUNT] = { "pace-nonce", "pace-mapping", "pace-key",
							   "pace-token" };

static void release_pace(void *state)
{
	pace_end(state);
}

static const struct state_kind pace_state = { sizeof(struct pace), release_pace };

/* NULL, with the cause in the terminal, if the sample or its statement lacks something. */
static struct pace *start(struct pass_context *pass, enum password_kind kind)
{
	const struct ics *ics = pass->sample->ics;
	/* A signature card's may come from the environment, or in a replay from the trace. */
	const char *can =
		*ics->can.text ? ics->can.text : pass->sample->card.secrets[SECRET_CAN].text;
	const struct password password = { kind,
					   kind == PASSWORD_CAN ? can : ics->mrz.information };
	struct pace *pace = pass_state(pass, &pace_state);

	if (!ics_has(ics, FEATURE_PACE) || !pace_is_supported(&pass->sample->pace)) {
		terminal_fail(
			pass->terminal, FAILURE_HARNESS,
			"the sample has no PACE that can be used; the case needs the profile PACE");
		return NULL;
	}
	if (!*password.text) {
		terminal_fail(pass->terminal, FAILURE_HARNESS, "the ICS has no %s",
			      kind == PASSWORD_CAN ? "CAN" : "MRZ");
		return NULL;
	}
	pace_end(pace);
	pace_start(pace, &pass->sample->pace, &password);
	return pace;
}

static bool parse_set_at(const xmlNode *element, struct step *step, struct error *error)
{
	enum password_kind *kind = step_add_arguments(step, sizeof(*kind));

	(void)error;
	*kind = text_equal(xml_attribute(element, "password"), "CAN") ? PASSWORD_CAN : PASSWORD_MRZ;
	return true;
}

static bool build_set_at(struct pass_context *pass, const struct step *step,
			 struct command *command)
{
	const enum password_kind *kind = step->arguments;
	const struct sample *sample = pass->sample;

	command->action = label_format("%s with the %s", PACE_SET_AT_NAME,
				       *kind == PASSWORD_CAN ? "CAN" : "MRZ");
	if (!start(pass, *kind))
		return false;
	command->apdu = pace_set_at_command(&sample->pace, *kind, sample->names_pace_parameters,
					    NO_BYTES, &command->storage);
	return true;
}

static enum pace_round round_of(const struct step *step)
{
	enum pace_round round = PACE_ROUND_NONCE;

	while (round < PACE_ROUND_TOKEN && !text_equal(step->type->name, round_steps[round]))
		round++;
	return round;
}

/* Without an MSE:Set AT before it, the password is the MRZ. */
static bool build_round(struct pass_context *pass, const struct step *step, struct command *command)
{
	struct pace *pace = pass_state(pass, &pace_state);

	command->action = pace_round_name(round_of(step));
	return (pace->group || start(pass, PASSWORD_MRZ)) &&
	       pace_round_command(pass->terminal, pace, round_of(step), &command->apdu,
				  &command->storage);
}

static void receive_round(struct pass_context *pass, const struct step *step,
			  struct step_outcome *outcome)
{
	struct pace *pace = pass_state(pass, &pace_state);

	if (pass->terminal->response.status != SW_OK)
		return;
	if (!pace_take_round(pass->terminal, pace, round_of(step)))
		command_refuse_data(pass, outcome, "data with which PACE can go on");
	else if (outcome->verdict == VERDICT_PASS && round_of(step) == PACE_ROUND_TOKEN &&
		 pace->info.mapping == MAPPING_CHIP_AUTHENTICATION)
		outcome->remark = label_format("step %u does not compare the chip authentication "
					       "data with the key in EF.CardSecurity",
					       step->number);
}

static bool parse_round(const xmlNode *element, struct step *step, struct error *error)
{
	(void)element, (void)error;
	step->expectation.warning_may_be_empty_object = true;
	return true;
}

#define ROUND(name_)                                                                               \
	{                                                                                          \
		.name = (name_), .effect = CHIP_EFFECT_SESSION, .follows_channel = true,           \
		.parse = parse_round, .build = build_round, .receive = receive_round               \
	}

const struct step_type pace_steps[] = {
	{ .name = "pace-set-at",
	  .attributes = STEP_ATTRIBUTES({ "password", .choices = "MRZ CAN" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .follows_channel = true,
	  .parse = parse_set_at,
	  .build = build_set_at },
	ROUND("pace-nonce"),
	ROUND("pace-mapping"),
	ROUND("pace-key"),
	ROUND("pace-token"),
	{ 0 },
};
