/* The messages of Basic Access Control. */
#include "base/memory.h"
#include "formats/iso7816/status.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/pass.h"
#include "runner/sample/password.h"
#include "terminal/messages.h"

static const struct state_kind bac_state = { sizeof(struct bac), NULL };

static bool build_challenge(struct pass_context *pass, const struct step *step,
			    struct command *command)
{
	(void)pass, (void)step;
	command->apdu = bac_challenge_command();
	command->action = label_format(BAC_CHALLENGE_NAME);
	return true;
}

static void receive_challenge(struct pass_context *pass, const struct step *step,
			      struct step_outcome *outcome)
{
	/* An edited command may have asked for another size. */
	if (pass->terminal->response.status == SW_OK &&
	    !bac_take_challenge(pass->terminal, pass_state(pass, &bac_state)) && !step->is_edited)
		command_refuse_data(pass, outcome, "a challenge of 8 bytes");
}

static bool parse_authenticate(const xmlNode *element, struct step *step, struct error *error)
{
	bool *has_wrong_mrz = step_add_arguments(step, sizeof(*has_wrong_mrz));

	(void)error;
	*has_wrong_mrz = xml_attribute(element, "mrz") != NULL;
	if (*has_wrong_mrz)
		step_add_words(step, ", with the keys of another MRZ");
	return true;
}

/* Without a challenge, it answers eight zero bytes. */
static bool build_authenticate(struct pass_context *pass, const struct step *step,
			       struct command *command)
{
	const bool *has_wrong_mrz = step->arguments;
	struct mrz mrz = pass->sample->mrz;

	if (!sample_needs_mrz(pass->sample))
		return false;
	if (*has_wrong_mrz)
		mrz.information[0] = mrz.information[0] == '0' ? '1' : '0';
	command->apdu = bac_authenticate_command(pass->terminal, pass_state(pass, &bac_state), &mrz,
						 &command->storage);
	memory_wipe(&mrz, sizeof(mrz));
	command->action = label_format(BAC_AUTHENTICATE_NAME);
	return true;
}

static void receive_cryptogram(struct pass_context *pass, const struct step *step,
			       struct step_outcome *outcome)
{
	(void)step;
	if (pass->terminal->response.status == SW_OK &&
	    !bac_take_cryptogram(pass->terminal, pass_state(pass, &bac_state), &pass->sample->mrz))
		command_refuse_data(pass, outcome, "a cryptogram that verifies");
}

const struct step_type bac_steps[] = {
	{ .name = "bac-challenge",
	  .effect = CHIP_EFFECT_SESSION,
	  .follows_channel = true,
	  .build = build_challenge,
	  .receive = receive_challenge },
	{ .name = "bac-authenticate",
	  .attributes = STEP_ATTRIBUTES({ "mrz", .choices = "wrong" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .follows_channel = true,
	  .parse = parse_authenticate,
	  .build = build_authenticate,
	  .receive = receive_cryptogram },
	{ 0 },
};
