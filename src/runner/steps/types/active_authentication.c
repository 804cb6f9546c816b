/* The command of Active Authentication, and the key that checks its answer. */
#include "crypto/iso9796.h"
#include "formats/iso7816/status.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/pass.h"
#include "terminal/messages.h"

static void release_aa(void *state)
{
	aa_end(state);
}

static const struct state_kind aa_state = { sizeof(struct aa), release_aa };

static bool read_once(struct sample *sample, enum lds_file file)
{
	return sample->reading[file].succeeded || sample_read(sample, file, READ_DECLARED);
}

/* The survey reads DG14 only for Chip Authentication. */
static bool read_dg14(struct sample *sample, struct security_infos *infos)
{
	struct error error;

	return read_once(sample, FILE_DG14) &&
	       (security_infos_parse(FILE_DG14, buffer_view(&sample->files[FILE_DG14]), infos,
				     &error) ||
		terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER, "%s", error.text));
}

static bool establish_key(struct pass_context *pass, const struct step *step)
{
	struct sample *sample = pass->sample;
	struct aa *aa = pass_state(pass, &aa_state);
	bool by_ecdsa = sample->ics->active_authentication.scheme.kind == SIGNATURE_ECDSA;
	struct security_infos infos = { 0 };

	(void)step;
	if (!read_once(sample, FILE_DG15) || (by_ecdsa && !read_dg14(sample, &infos)))
		return false;
	bool ok = aa_start(pass->terminal, aa, buffer_view(&sample->files[FILE_DG15]), &infos);
	if (aa->key && by_ecdsa != (key_curve(aa->key) != NULL))
		return terminal_fail(pass->terminal, FAILURE_HARNESS,
				     "DG15 holds an %s key, which is not what the ICS declares",
				     by_ecdsa ? "RSA" : "ECDSA");
	return ok;
}

struct signature_checks {
	bool judges_hash;
	unsigned differs_from; /* the step whose nonce must not come again, or 0 */
};

static bool parse_command(const xmlNode *element, struct step *step, struct error *error)
{
	struct signature_checks *checks = step_add_arguments(step, sizeof(*checks));

	checks->judges_hash = xml_attribute(element, "hash") != NULL;
	checks->differs_from = xml_number(element, "differs-from", 0);
	return checks->differs_from < step->number ||
	       xml_error(error, element, "differs-from must name an earlier step");
}

static bool build_command(struct pass_context *pass, const struct step *step,
			  struct command *command)
{
	struct aa *aa = pass_state(pass, &aa_state);

	(void)step;
	command->action = label_format(AA_COMMAND_NAME);
	if (!aa->key)
		return terminal_fail(pass->terminal, FAILURE_HARNESS,
				     "the case needs the precondition <read-aa-key>");
	command->apdu = aa_command(pass->terminal, aa);
	return true;
}

/* No terminal can know the size of the answer, so the chip may name it with 6Cxx. */
static bool send_command(struct pass_context *pass, const struct step *step,
			 const struct command *command)
{
	struct command corrected = *command;

	if (!command_transmit(pass, step, command))
		return false;
	uint16_t status = pass->terminal->response.status;
	if (status >> 8 != SW1_WRONG_LE)
		return true;
	apdu_read_le(BYTES((uint8_t)status), &corrected.apdu.le);
	return command_transmit(pass, step, &corrected);
}

/* Doc 9303-11, 6.1.2.3. With RSA, each hash that verifies is allowed. */
static bool check_hash(struct terminal *terminal, const struct aa *aa)
{
	if (!key_curve(aa->key) ||
	    (aa->hash != HASH_SHA1 && 8 * hash_size(aa->hash) <= key_bits(aa->key)))
		return true;
	return terminal_fail(terminal, FAILURE_WRONG_ANSWER, "%s with a key of %u bits",
			     hash_name(aa->hash), key_bits(aa->key));
}

/* Only an RSA signature has a nonce of the chip in it. */
static bool take_nonce(struct pass_context *pass, const struct step *step, const struct aa *aa)
{
	const struct signature_checks *checks = step->arguments;
	struct buffer *nonces = pass->memory.by_step;

	if (key_curve(aa->key) ||
	    !iso9796_recover_nonce(aa->key, buffer_view(&aa->challenge),
				   buffer_view(&pass->terminal->response.data),
				   &nonces[step->number]) ||
	    !checks->differs_from ||
	    !view_equal(buffer_view(&nonces[step->number]),
			buffer_view(&nonces[checks->differs_from])))
		return true;
	return terminal_fail(pass->terminal, FAILURE_WRONG_ANSWER, "that of step %u again",
			     checks->differs_from);
}

static void receive_signature(struct pass_context *pass, const struct step *step,
			      struct step_outcome *outcome)
{
	const struct aa *aa = pass_state(pass, &aa_state);
	const struct signature_checks *checks = step->arguments;

	if (pass->terminal->response.status != SW_OK)
		return;
	if (!aa_take_signature(pass->terminal, aa))
		command_refuse_data(pass, outcome, "a signature of the challenge");
	else if (checks->judges_hash && !check_hash(pass->terminal, aa))
		command_refuse_data(pass, outcome, "a SHA-2 hash that is no longer than the key");
	else if (!take_nonce(pass, step, aa))
		command_refuse_data(pass, outcome, "a new nonce of the chip");
}

const struct step_type active_authentication_steps[] = {
	{ .name = "read-aa-key", .effect = CHIP_EFFECT_SESSION, .establish = establish_key },
	{ .name = "internal-authenticate",
	  .attributes = STEP_ATTRIBUTES({ "hash", .choices = "allowed" },
					{ "differs-from", .type = "xs:unsignedByte" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_command,
	  .build = build_command,
	  .send = send_command,
	  .receive = receive_signature },
	{ 0 },
};
