/* The steps of Chip Authentication, with the ephemeral keys that units I and II call for. */
#include "runner/engine/execution.h"
#include "terminal/commands.h"

bool execution_choose_keys(struct execution *execution, enum session_keys keys)
{
	struct terminal *terminal = &execution->sample->terminal;
	struct sm_channel present = terminal->channel;

	if (keys == KEYS_PRESENT || (keys == KEYS_NEW) == (execution->keys_in_use == KEYS_NEW))
		return true;
	if (!execution->other_keys.open)
		return terminal_fail(terminal, FAILURE_HARNESS,
				     "no earlier step has left such session keys");
	terminal_switch_channel(terminal, &execution->other_keys);
	execution->other_keys = present;
	execution->keys_in_use = keys;
	sm_close(&present);
	return true;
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

static bool draw_key(struct execution *execution, const struct ca_choice *choice,
		     enum ephemeral ephemeral, struct buffer *key)
{
	static const enum key_shape shapes[EPHEMERAL_COUNT] = {
		[EPHEMERAL_SHORT_X] = SHAPE_SHORT_X,
		[EPHEMERAL_HIGH_X] = SHAPE_HIGH_X,
		[EPHEMERAL_SHORT_Y] = SHAPE_SHORT_Y,
		[EPHEMERAL_HIGH_Y] = SHAPE_HIGH_Y,
	};
	struct terminal *terminal = &execution->sample->terminal;

	if (ephemeral != EPHEMERAL_VALID &&
	    choice->info.elliptic == (ephemeral == EPHEMERAL_ABOVE_PRIME))
		return terminal_fail(
			terminal, FAILURE_HARNESS, "the ephemeral key \"%s\" needs the profile %s",
			ephemeral_name(ephemeral), choice->info.elliptic ? "DH" : "ECDH");
	if (!terminal_agree(terminal, choice, shapes[ephemeral], key, &execution->other_keys))
		return false;
	execution->keys_in_use = KEYS_OLD;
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

static struct label describe(const struct step *step, const struct ca_choice *choice)
{
	bool is_kat = step->kind == STEP_SET_KAT;
	struct label action = label_format("MSE:Set AT for Chip Authentication");

	if (step->kind != STEP_SELECT_CA)
		action = label_format("%s with %s%s key",
				      is_kat ? "MSE:Set KAT" : "GENERAL AUTHENTICATE",
				      step->ephemeral == EPHEMERAL_VALID ? "a " : "the ",
				      ephemeral_name(step->ephemeral));
	if (step->tag != (is_kat ? TAG_EPHEMERAL_KEY : TAG_MECHANISM))
		action = label_format("%s under the tag %02X", action.text, step->tag);
	return step->invalid_key_id ? label_format("%s, for the invalid key id %u", action.text,
						   choice->info.key.value)
				    : action;
}

bool command_build_agreement(struct execution *execution, const struct step *step,
			     struct command *command)
{
	struct sample *sample = execution->sample;
	struct ca_choice choice = { 0 };
	struct buffer key = { 0 };
	bool ok = sample_ca_choice(sample, execution->variant->ca_key,
				   execution->variant->ca_cipher, &choice) &&
		  (!step->invalid_key_id || take_invalid_id(sample, &choice.info.key));

	command->action = describe(step, &choice);
	if (step->kind == STEP_SET_KAT)
		choice.info.cipher = CIPHER_3DES;
	ok = ok &&
	     (step->kind == STEP_SELECT_CA || draw_key(execution, &choice, step->ephemeral, &key));
	if (ok && step->kind == STEP_SELECT_CA)
		command->apdu = command_select_ca(&choice.info, &command->storage);
	else if (ok && step->kind == STEP_SET_KAT)
		command->apdu = command_set_kat(step->tag, buffer_view(&key), choice.info.key,
						&command->storage);
	else if (ok)
		command->apdu = command_general_authenticate(&sample->terminal, step->tag,
							     buffer_view(&key), &command->storage);
	buffer_free(&key);
	return ok;
}
