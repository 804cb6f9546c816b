/* The commands of Chip Authentication 1, with the ephemeral keys that units I and II call for. */
#include "base/memory.h"
#include "runner/interpreter/pass.h"
#include "runner/interpreter/variant.h"
#include "terminal/commands.h"

/* The terminal's key. Those up to EPHEMERAL_HIGH_Y are valid. */
enum ephemeral {
	EPHEMERAL_VALID,
	EPHEMERAL_SHORT_X,
	EPHEMERAL_HIGH_X,
	EPHEMERAL_SHORT_Y,
	EPHEMERAL_HIGH_Y,
	EPHEMERAL_OTHER_CURVE,
	EPHEMERAL_ZERO,
	EPHEMERAL_OFF_CURVE,
	EPHEMERAL_ABOVE_PRIME,
	EPHEMERAL_COUNT,
};

static const char *const ephemeral_names[EPHEMERAL_COUNT] = {
	"valid",       "short-x", "high-x",    "short-y",     "high-y",
	"other-curve", "zero",    "off-curve", "above-prime",
};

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

	agreement->ephemeral =
		(enum ephemeral)xml_choice(element, "ephemeral", ephemeral_names, EPHEMERAL_COUNT);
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

/* The next smaller curve, as in the printed example, or else a larger one. */
static void put_key_of_other_curve(struct terminal *terminal, const struct group *curve,
				   struct buffer *key)
{
	const struct named_group *own = group_name(curve);
	const struct named_group *name = named_group_below(own ? own->family : FAMILY_BRAINPOOL,
							   (group_bits(curve) + 7) / 8 * 8 - 7);
	struct group *other = group_from_name(name ? name : named_group_by_name("brainpoolP224r1"));
	struct key_pair pair = { 0 };

	group_generate(other, &terminal->entropy, &pair);
	buffer_set(key, buffer_view(&pair.element));
	key_pair_free(&pair);
	group_free(other);
}

static void add_one(struct buffer *number)
{
	size_t index = number->size;

	while (index > 0 && ++number->at[index - 1] == 0)
		index--;
	if (index == 0)
		buffer_insert(number, 0, BYTES(1));
}

/* Starts from a valid key. */
static void spoil_key(struct terminal *terminal, const struct group *group,
		      enum ephemeral ephemeral, struct buffer *key)
{
	size_t size = key->size;

	if (ephemeral == EPHEMERAL_OTHER_CURVE) {
		put_key_of_other_curve(terminal, group, key);
	} else if (ephemeral == EPHEMERAL_ZERO) {
		buffer_truncate(key, 1);
		buffer_extend(key, size - 1);
	} else if (ephemeral == EPHEMERAL_OFF_CURVE) {
		key->at[size - 1] ^= 1; /* only y and p - y go with this x */
	} else if (ephemeral == EPHEMERAL_ABOVE_PRIME) {
		buffer_truncate(key, 0);
		group_put_part(group, DOMAIN_PRIME, key);
		add_one(key);
	}
}

static bool draw_key(struct pass_context *pass, const struct ca_choice *choice,
		     enum ephemeral ephemeral, struct buffer *key)
{
	static const enum key_shape shapes[EPHEMERAL_COUNT] = {
		[EPHEMERAL_SHORT_X] = SHAPE_SHORT_X,
		[EPHEMERAL_HIGH_X] = SHAPE_HIGH_X,
		[EPHEMERAL_SHORT_Y] = SHAPE_SHORT_Y,
		[EPHEMERAL_HIGH_Y] = SHAPE_HIGH_Y,
	};
	struct terminal *terminal = pass->terminal;

	if (ephemeral != EPHEMERAL_VALID &&
	    choice->info.elliptic == (ephemeral == EPHEMERAL_ABOVE_PRIME))
		return terminal_fail(
			terminal, FAILURE_HARNESS, "the ephemeral key \"%s\" needs the profile %s",
			ephemeral_names[ephemeral], choice->info.elliptic ? "DH" : "ECDH");
	if (!terminal_agree(terminal, choice, shapes[ephemeral], key, &pass->other_keys))
		return false;
	pass->keys_in_use = KEYS_OLD;
	spoil_key(terminal, choice->group, ephemeral, key);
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
			    ephemeral_names[ephemeral]);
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
	{ "ephemeral",
	  .choices = "valid short-x high-x short-y high-y other-curve zero off-curve above-prime" },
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
