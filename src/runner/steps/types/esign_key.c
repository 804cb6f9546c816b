/* The commands on the signature key of the eSign application. */
#include "base/tlv.h"
#include "formats/cvc/cvc.h"
#include "formats/cvc/cvc_key.h"
#include "formats/iso7816/status.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/pass.h"
#include "runner/steps/card_change.h"

enum {
	MESSAGE_SIZE = 32
};

static bool build_generate(struct pass_context *pass, const struct step *step,
			   struct command *command)
{
	const struct ics_esign *esign = &pass->sample->ics->esign;

	(void)step;
	buffer_put(&command->storage, buffer_view(&esign->profile.key_template));
	buffer_put(&command->storage, buffer_view(&esign->key_parameters));
	/* Even a small curve's parameters exceed a short response. */
	command->apdu = (struct apdu){ .ins = INS_GENERATE_KEY_PAIR,
				       .p1p2 = GENERATE_KEY,
				       .data = buffer_view(&command->storage),
				       .le = EXTENDED_LE_MAX };
	command->action = label_format("GENERATE ASYMMETRIC KEY PAIR");
	return true;
}

static bool build_terminate(struct pass_context *pass, const struct step *step,
			    struct command *command)
{
	(void)step;
	command->apdu = (struct apdu){ .ins = INS_TERMINATE,
				       .p1p2 = TERMINATE_KEY,
				       .data = buffer_view(
					       &pass->sample->ics->esign.profile.key_template) };
	command->action = label_format("TERMINATE of the signature key");
	return true;
}

static bool send_key_change(struct pass_context *pass, const struct step *step,
			    const struct command *command)
{
	const struct card_state *now = &pass->sample->card.state;
	bool generates = command->apdu.ins == INS_GENERATE_KEY_PAIR;
	struct card_change change = { *now, *now, NULL, generates };

	change.if_unanswered.key = SIGNATURE_KEY_UNKNOWN;
	change.if_taken.key = generates ? SIGNATURE_KEY_PRESENT : SIGNATURE_KEY_NONE;
	return card_change_send(pass, step, command, &change);
}

static bool has_succeeded(const struct pass_context *pass, const struct step_outcome *outcome)
{
	return outcome->verdict == VERDICT_PASS && pass->terminal->response.status == SW_OK;
}

static struct cvc_key parts_of(struct view answer)
{
	struct view objects = NO_BYTES;
	struct cvc_key parts = { 0 };

	tlv_unwrap(answer, TAG_CV_KEY, &objects);
	for (uint32_t i = 0; i < PART_COUNT; i++)
		tlv_find(objects, CVC_FIRST_PART_TAG + i, &parts.part[i]);
	return parts;
}

/* The answer's own curve if it describes one that holds its point, or else NULL. */
static struct key *key_on_own_curve(const struct cvc_key *parts)
{
	struct group *curve = cvc_key_own_curve(parts);
	struct key *key = curve ? key_from_point(curve, parts->part[PART_POINT]) : NULL;

	group_free(curve);
	return key;
}

static const char *curve_label(const struct key *key)
{
	if (!key_curve(key))
		return "RSA";
	return group_name(key_curve(key)) ? group_name(key_curve(key))->name : "another curve";
}

/* A sound key of another algorithm is the statement's mistake rather than the card's. */
static void receive_key(struct pass_context *pass, const struct step *step,
			struct step_outcome *outcome)
{
	const struct algorithm *declared = &pass->sample->ics->esign.profile.algorithm;

	(void)step;
	if (!has_succeeded(pass, outcome))
		return;
	struct view answer = buffer_view(&pass->terminal->response.data);
	struct cvc_key parts = parts_of(answer);
	struct key *key = esign_read_public_key(answer, declared->curve);
	if (!key)
		key = key_on_own_curve(&parts);
	outcome->expected =
		label_format("a public key in an object 7F49 and 9000 under secure messaging");
	if (!key) {
		outcome->verdict = VERDICT_FAIL;
		outcome->observed =
			label_format("%s, which hold no usable key", outcome->observed.text);
		return;
	}
	struct algorithm found = algorithm_of(key, declared->scheme);
	const char *wrong = key_curve(key) ? cvc_key_find_other_part(&parts, key_curve(key)) : NULL;
	struct label remark = { "" };
	if (wrong) {
		outcome->verdict = VERDICT_FAIL;
		remark = label_format(", but with another %s than that curve's", wrong);
	} else if (!algorithm_equal(&found, declared) || (key_curve(key) && !found.curve)) {
		outcome->verdict = VERDICT_INCONCLUSIVE;
		remark = label_format("; the ICS declares another");
	}
	outcome->observed = label_format("%s, a key for %s of %u bits%s", outcome->observed.text,
					 curve_label(key), found.bits, remark.text);
	key_free(key);
}

/* Each signature is over a fresh message, so that no stored one can pass. */
static bool build_signature(struct pass_context *pass, const struct step *step,
			    struct command *command)
{
	const struct esign_profile *profile = &pass->sample->ics->esign.profile;
	const struct algorithm *algorithm = &profile->algorithm;
	size_t size = (size_t)(algorithm->bits + 7) / 8 * (algorithm->curve ? 2 : 1);
	bool is_long = terminal_needs_extended(pass->terminal, size);
	struct signature_card *card = &pass->sample->card;
	struct buffer digest = { 0 };

	(void)step;
	buffer_truncate(&card->message, 0);
	buffer_truncate(&card->signature, 0);
	entropy_put(&pass->terminal->entropy, MESSAGE_SIZE, &card->message);
	hash_put(&digest, algorithm->scheme.hash, buffer_view(&card->message));
	esign_put_input(profile, buffer_view(&digest), &command->storage);
	buffer_free(&digest);
	command->apdu = (struct apdu){ .ins = INS_SECURITY_OPERATION,
				       .p1p2 = COMPUTE_SIGNATURE,
				       .data = buffer_view(&command->storage),
				       .le = is_long ? EXTENDED_LE_MAX : SHORT_LE_MAX };
	command->action = label_format("PSO:Compute Digital Signature over a %s hash",
				       hash_name(algorithm->scheme.hash));
	return true;
}

/* The ledger keeps no count of signatures. */
static bool send_signature(struct pass_context *pass, const struct step *step,
			   const struct command *command)
{
	return card_change_is_allowed(pass) && command_transmit(pass, step, command);
}

static void receive_signature(struct pass_context *pass, const struct step *step,
			      struct step_outcome *outcome)
{
	struct view signature = buffer_view(&pass->terminal->response.data);

	(void)step;
	buffer_set(&pass->sample->card.signature, signature);
	if (!has_succeeded(pass, outcome))
		return;
	outcome->verdict = signature.size > 0 ? VERDICT_PASS : VERDICT_FAIL;
	outcome->expected = label_format("a signature and 9000 under secure messaging");
}

static void verify_signature(struct pass_context *pass, const struct step *step)
{
	const struct signature_card *card = &pass->sample->card;
	const struct algorithm *algorithm = &pass->sample->ics->esign.profile.algorithm;
	struct key *key = esign_read_public_key(buffer_view(&card->public_key), algorithm->curve);
	struct label expected =
		label_format("a valid signature by %s", scheme_label(algorithm->scheme).text);
	const char *action = "verification with the key that the card generated last";

	(void)step;
	if (!key)
		pass_record(pass, VERDICT_INCONCLUSIVE, action, expected.text,
			    "that key is not known");
	else if (card->signature.size != signature_size(key))
		pass_record(pass, VERDICT_FAIL, action, expected.text,
			    label_format("%zu bytes, where a signature has %zu",
					 card->signature.size, signature_size(key))
				    .text);
	else if (signature_verify(key, algorithm->scheme, buffer_view(&card->message),
				  buffer_view(&card->signature)))
		pass_record(pass, VERDICT_PASS, action, expected.text, "it verifies");
	else
		pass_record(pass, VERDICT_FAIL, action, expected.text, "it does not verify");
	key_free(key);
}

const struct step_type esign_key_steps[] = {
	{ .name = "generate-key",
	  .effect = CHIP_EFFECT_PERMANENT,
	  .feature = FEATURE_ESIGN,
	  .build = build_generate,
	  .send = send_key_change,
	  .receive = receive_key },
	{ .name = "terminate-key",
	  .effect = CHIP_EFFECT_PERMANENT,
	  .feature = FEATURE_ESIGN,
	  .build = build_terminate,
	  .send = send_key_change },
	{ .name = "compute-signature",
	  .effect = CHIP_EFFECT_COUNTER,
	  .feature = FEATURE_ESIGN,
	  .build = build_signature,
	  .send = send_signature,
	  .receive = receive_signature },
	{ .name = "verify-signature", .effect = CHIP_EFFECT_NONE, .run = verify_signature },
	{ 0 },
};
