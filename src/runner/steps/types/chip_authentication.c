/* The commands of Chip Authentication 1, with the ephemeral keys that units I and II call for. */
#include "base/memory.h"
#include "runner/interpreter/pass.h"
#include "runner/interpreter/variant.h"
#include "runner/steps/ephemeral.h"
#include "terminal/commands.h"

struct agreement {
	enum ephemeral ephemeral;
	bool has_invalid_key_id;
	struct label tag_words;
};

/* `edit` has the path to the key, whose tag is the last one there. */
static bool read_agreement(const xmlNode *element, struct step *step, struct apdu_edit edit)
{
	struct agreement *agreement = step_add_arguments(step, sizeof(*agreement));
	uint32_t usual = edit.depth > 0 ? edit.path[edit.depth - 1] : TAG_MECHANISM;
	uint32_t tag = xml_hex_number(element, "tag", usual);

	agreement->ephemeral = ephemeral_read(element);
	agreement->has_invalid_key_id = xml_attribute(element, "key-id") != NULL;
	if (tag == usual)
		return true;
	agreement->tag_words = label_format(" under the tag %02X", tag);
	if (edit.depth > 0) {
		buffer_put_byte(&edit.bytes, (uint8_t)tag);
		step_add_edit(step, edit, NULL);
	}
	return true;
}

static bool parse_set_kat(const xmlNode *element, struct step *step, struct error *error)
{
	(void)error;
	return read_agreement(
		element, step,
		(struct apdu_edit){ .kind = EDIT_TAG, .path = { TAG_EPHEMERAL_KEY }, .depth = 1 });
}

static bool parse_set_at(const xmlNode *element, struct step *step, struct error *error)
{
	(void)error;
	return read_agreement(element, step, (struct apdu_edit){ 0 });
}

/* Here the tag 00 leaves the key out. */
static bool parse_general_authenticate(const xmlNode *element, struct step *step,
				       struct error *error)
{
	enum apdu_edit_kind kind =
		xml_hex_number(element, "tag", TAG_MECHANISM) ? EDIT_TAG : EDIT_REMOVE;

	(void)error;
	step->expectation.warning_may_be_empty_object = true;
	return read_agreement(element, step,
			      (struct apdu_edit){ .kind = kind,
						  .path = { TAG_DYNAMIC_DATA, TAG_MECHANISM },
						  .depth = 2 });
}

static bool draw_key(struct pass_context *pass, const struct ca_choice *choice,
		     enum ephemeral ephemeral, struct buffer *key)
{
	struct terminal *terminal = pass->terminal;

	if (ephemeral != EPHEMERAL_VALID &&
	    choice->info.elliptic == (ephemeral == EPHEMERAL_ABOVE_PRIME))
		return terminal_fail(
			terminal, FAILURE_HARNESS, "the ephemeral key \"%s\" needs the profile %s",
			ephemeral_name(ephemeral), choice->info.elliptic ? "DH" : "ECDH");
	if (!terminal_agree(terminal, choice, ephemeral_shape(ephemeral), key, &pass->other_keys))
		return false;
	pass->keys_in_use = KEYS_OLD;
	ephemeral_spoil(ephemeral, choice->group, &terminal->entropy, key);
	return true;
}

static bool is_listed(const struct security_infos *infos, uint32_t id)
{
	for (size_t i = 0; i < infos->ca_key_count; i++) {
		if (infos->ca_keys[i].id.present && infos->ca_keys[i].id.value == id)
			return true;
	}
	return false;
}

static bool take_invalid_id(struct sample *sample, struct optional_id *id)
{
	const uint32_t largest_short_id = 0x7F;

	*id = sample->ics->invalid_key_id;
	if (id->present)
		return !is_listed(&sample->dg14, id->value) ||
		       terminal_fail(&sample->terminal, FAILURE_HARNESS,
				     "the ICS calls the key id %u invalid, but DG14 has such a key",
				     id->value);
	*id = (struct optional_id){ true, largest_short_id };
	while (is_listed(&sample->dg14, id->value))
		id->value--;
	return true;
}

/* The key and the cipher of the pass. Also gives the command its action. */
static bool choose(struct pass_context *pass, const struct step *step, struct label name,
		   struct ca_choice *choice, struct command *command)
{
	const struct agreement *agreement = step->arguments;
	bool ok = sample_ca_choice(pass->sample, pass->variant->ca_key, pass->variant->ca_cipher,
				   choice) &&
		  (!agreement->has_invalid_key_id ||
		   take_invalid_id(pass->sample, &choice->info.key));

	command->action = label_format("%s%s", name.text, agreement->tag_words.text);
	if (agreement->has_invalid_key_id)
		command->action = label_format("%s, for the invalid key id %u",
					       command->action.text, choice->info.key.value);
	return ok;
}

static struct label with_key(const char *name, enum ephemeral ephemeral)
{
	return label_format("%s with %s %s key", name, ephemeral == EPHEMERAL_VALID ? "a" : "the",
			    ephemeral_name(ephemeral));
}

static bool build_set_kat(struct pass_context *pass, const struct step *step,
			  struct command *command)
{
	const struct agreement *agreement = step->arguments;
	struct ca_choice choice = { 0 };
	struct buffer key = { 0 };
	bool ok =
		choose(pass, step, with_key("MSE:Set KAT", agreement->ephemeral), &choice, command);

	choice.info.cipher = CIPHER_3DES;
	ok = ok && draw_key(pass, &choice, agreement->ephemeral, &key);
	if (ok)
		command->apdu =
			command_set_kat(buffer_view(&key), choice.info.key, &command->storage);
	buffer_free(&key);
	return ok;
}

static bool build_set_at(struct pass_context *pass, const struct step *step,
			 struct command *command)
{
	struct ca_choice choice = { 0 };

	if (!choose(pass, step, label_format("MSE:Set AT for Chip Authentication"), &choice,
		    command))
		return false;
	command->apdu = command_select_ca(&choice.info, &command->storage);
	return true;
}

static bool build_general_authenticate(struct pass_context *pass, const struct step *step,
				       struct command *command)
{
	const struct agreement *agreement = step->arguments;
	struct ca_choice choice = { 0 };
	struct buffer key = { 0 };
	bool ok = choose(pass, step, with_key("GENERAL AUTHENTICATE", agreement->ephemeral),
			 &choice, command) &&
		  draw_key(pass, &choice, agreement->ephemeral, &key);

	if (ok)
		command->apdu = command_general_authenticate(pass->terminal, TAG_MECHANISM,
							     buffer_view(&key), &command->storage);
	buffer_free(&key);
	return ok;
}

static const struct step_attribute attributes[] = {
	{ "ephemeral", .choices = EPHEMERAL_CHOICES },
	{ "key-id", .choices = "invalid" },
	{ "tag", .type = "Byte" },
	{ 0 },
};

const struct step_type chip_authentication_steps[] = {
	{ .name = "set-kat",
	  .attributes = attributes,
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_set_kat,
	  .build = build_set_kat },
	{ .name = "set-at-for-ca",
	  .attributes = attributes,
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_set_at,
	  .build = build_set_at },
	{ .name = "general-authenticate",
	  .attributes = attributes,
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_general_authenticate,
	  .build = build_general_authenticate },
	{ 0 },
};
