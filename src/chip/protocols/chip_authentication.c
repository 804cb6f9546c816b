/* The chip's end of Chip Authentication 1 (TR-03110-1, 3.4; TR-03110-3, B.14). */
#include "chip/protocols/chip_authentication.h"
#include "base/tlv.h"
#include "chip/os/state.h"

static bool is_open(const struct chip *chip)
{
	return (chip->session.channel.open || chip->fault == FAULT_CA_WITHOUT_SESSION) &&
	       chip->in_application;
}

/* The id may be left out only where there is one key. */
static const struct agreement_key *find_key(const struct chip *chip, struct view data)
{
	const struct agreement_key *first = chip->data.ca_key_count ? &chip->data.ca_keys[0] : NULL;
	struct view digits;
	uint32_t id = 0;

	if (!tlv_find(data, TAG_KEY_ID, &digits))
		return chip->data.ca_key_count == 1 ? first : NULL;
	for (size_t i = 0; view_to_number(digits, &id) && i < chip->data.ca_key_count; i++) {
		const struct agreement_key *key = &chip->data.ca_keys[i];

		if (key->info.key.present && key->info.key.value == id)
			return key;
	}
	return chip->fault == FAULT_CA_KEY_ID_IGNORED ? first : NULL;
}

static bool find_ephemeral_key(const struct chip *chip, struct view list, uint32_t tag,
			       struct view *key)
{
	struct tlv first;

	if (chip->fault == FAULT_CA_KEY_TAG_UNCHECKED && tlv_peek(list, &first) == TLV_OK)
		tag = first.tag;
	return tlv_is_list(list) && tlv_find(list, tag, key);
}

static bool misreads_valid_key(const struct chip *chip, const struct group *group,
			       struct view theirs)
{
	static const enum fault faults[] = {
		[SHAPE_SHORT_X] = FAULT_CA_SHORT_X_REFUSED,
		[SHAPE_HIGH_X] = FAULT_CA_SIGNED_X,
		[SHAPE_SHORT_Y] = FAULT_CA_SHORT_Y_REFUSED,
		[SHAPE_HIGH_Y] = FAULT_CA_SIGNED_Y,
	};

	for (enum key_shape shape = SHAPE_SHORT_X; shape <= SHAPE_HIGH_Y; shape++) {
		if (chip->fault == faults[shape])
			return group_is_curve(group) && group_has_shape(group, theirs, shape);
	}
	return false;
}

static bool overlooks_invalid_key(const struct chip *chip, const struct group *group,
				  struct view theirs)
{
	if (!group_is_curve(group))
		return chip->fault == FAULT_CA_RANGE_UNCHECKED;
	if (theirs.size != 1 + 2 * (size_t)((group_bits(group) + 7) / 8))
		return chip->fault == FAULT_CA_KEY_SIZE_UNCHECKED;
	return chip->fault == (view_is_zero(view_after(theirs, 1)) ? FAULT_CA_ZERO_POINT_ACCEPTED
								   : FAULT_CA_CURVE_UNCHECKED);
}

static void take_keys(struct chip *chip, enum cipher cipher, struct view secret)
{
	struct session *session = &chip->session;
	/* Rights were bound to the old keys, but a session still has only one TA. */
	bool authenticated = session->terminal_authenticated;

	chip_drop_authentication(chip);
	session->rights = 0;
	session->terminal_authenticated = authenticated;
	sm_open(&session->next_channel, cipher, secret, NO_BYTES);
}

static enum status agree(struct chip *chip, const struct agreement_key *key, enum cipher cipher,
			 struct view theirs)
{
	struct buffer secret = { 0 };
	enum status status = SW_OK;

	if (!misreads_valid_key(chip, key->group, theirs) &&
	    group_agree(key->group, buffer_view(&key->secret), theirs, &secret)) {
		take_keys(chip, cipher, buffer_view(&secret));
		group_compress(key->group, theirs, &chip->session.terminal_key);
	} else if (overlooks_invalid_key(chip, key->group, theirs)) {
		take_keys(chip, cipher,
			  theirs); /* whatever such a chip computes, no terminal shares it */
	} else {
		status = chip_failure(chip, SW_WRONG_DATA);
	}
	if (status != SW_OK && chip->fault == FAULT_CA_FAILURE_ENDS_SESSION)
		chip->session.ending = SESSION_ENDS_AFTERWARDS;
	buffer_free(&secret);
	return status;
}

enum status chip_set_kat(struct chip *chip, const struct request *request)
{
	const struct agreement_key *key = find_key(chip, request->apdu.data);
	struct view theirs;

	if (!is_open(chip))
		return SW_ACCESS_DENIED;
	if (!find_ephemeral_key(chip, request->apdu.data, TAG_EPHEMERAL_KEY, &theirs))
		return SW_WRONG_DATA;
	if (!key || !(key->ciphers & 1U << CIPHER_3DES))
		return chip_failure(chip, SW_REFERENCE_NOT_FOUND);
	return agree(chip, key, CIPHER_3DES, theirs);
}

enum status chip_select_ca(struct chip *chip, const struct request *request)
{
	struct view data = request->apdu.data;
	const struct agreement_key *key = find_key(chip, data);
	struct ca_info wanted;
	struct view oid;

	if (!is_open(chip) && !chip_shows(chip, QUIRK_PLAIN_CA_ANSWERED))
		return SW_ACCESS_DENIED;
	if (!key)
		return chip_failure(chip, SW_REFERENCE_NOT_FOUND);
	if (!chip_has(chip, FEATURE_CA_ATGA) || !tlv_is_list(data) ||
	    !tlv_find(data, TAG_MECHANISM, &oid) || !ca_info_from_oid(oid, &wanted) ||
	    wanted.elliptic != key->info.elliptic || !(key->ciphers & 1U << wanted.cipher))
		return SW_WRONG_DATA;
	chip->session.ca_key = key;
	chip->session.ca_cipher = wanted.cipher;
	return SW_OK;
}

enum status chip_continue_ca(struct chip *chip, const struct request *request)
{
	const struct agreement_key *key = chip->session.ca_key;
	struct view objects;
	struct view theirs;

	chip->session.ca_key = NULL;
	if (!key || (!is_open(chip) && chip->was_aborted))
		return SW_CONDITIONS_NOT_MET;
	if (request->apdu.cla & CLA_CHAINED)
		return SW_LAST_COMMAND_EXPECTED;
	if (!tlv_unwrap(request->apdu.data, TAG_DYNAMIC_DATA, &objects) ||
	    !find_ephemeral_key(chip, objects, TAG_MECHANISM, &theirs))
		return SW_WRONG_DATA;
	enum status status =
		is_open(chip) ? agree(chip, key, chip->session.ca_cipher, theirs) : SW_OK;
	if (status == SW_OK || status == SW_AUTHENTICATION_FAILED)
		tlv_put(request->reply, TAG_DYNAMIC_DATA, NO_BYTES);
	return status;
}
