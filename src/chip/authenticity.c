/* How the chip proves that it is no copy: Chip Authentication 1 and Active Authentication. */
#include "base/tlv.h"
#include "chip/internal.h"
#include "crypto/iso9796.h"

static bool is_open(const struct chip *chip)
{
	return chip->session.channel.open && chip->in_application;
}

/* The id may be left out only where there is one key. */
static const struct agreement_key *find_key(const struct chip *chip, struct view data)
{
	struct view digits;
	uint32_t id = 0;

	if (!tlv_find(data, TAG_KEY_ID, &digits))
		return chip->data.ca_key_count == 1 ? &chip->data.ca_keys[0] : NULL;
	for (size_t i = 0; view_to_number(digits, &id) && i < chip->data.ca_key_count; i++) {
		const struct agreement_key *key = &chip->data.ca_keys[i];

		if (key->info.key.present && key->info.key.value == id)
			return key;
	}
	return NULL;
}

static enum status agree(struct chip *chip, const struct agreement_key *key, struct view theirs)
{
	struct session *session = &chip->session;
	struct buffer secret = { 0 };
	bool ok = group_agree(key->group, buffer_view(&key->secret), theirs, &secret);

	if (ok) {
		/* Rights were bound to the old keys, but a session still has only one TA. */
		bool authenticated = session->terminal_authenticated;

		chip_drop_authentication(chip);
		session->terminal_authenticated = authenticated;
		sm_open(&session->next_channel, key->info.cipher, buffer_view(&secret), NO_BYTES);
		group_compress(key->group, theirs, &session->terminal_key);
	}
	buffer_free(&secret);
	return ok ? SW_OK : SW_WRONG_DATA;
}

enum status chip_set_kat(struct chip *chip, const struct request *request)
{
	struct view data = request->apdu.data;
	const struct agreement_key *key = find_key(chip, data);
	struct view theirs;

	if (!is_open(chip))
		return SW_ACCESS_DENIED;
	if (!tlv_is_list(data) || !tlv_find(data, TAG_EPHEMERAL_KEY, &theirs))
		return SW_WRONG_DATA;
	if (!key || key->info.cipher != CIPHER_3DES)
		return SW_REFERENCE_NOT_FOUND;
	return agree(chip, key, theirs);
}

enum status chip_select_ca(struct chip *chip, const struct request *request)
{
	struct view data = request->apdu.data;
	const struct agreement_key *key = find_key(chip, data);
	struct ca_info wanted;
	struct view oid;

	if (!is_open(chip))
		return SW_ACCESS_DENIED;
	if (!key)
		return SW_REFERENCE_NOT_FOUND;
	if (!chip_has(chip, PROFILE_CA_ATGA) || !tlv_is_list(data) ||
	    !tlv_find(data, TAG_MECHANISM, &oid) || !ca_info_from_oid(oid, &wanted) ||
	    wanted.elliptic != key->info.elliptic || wanted.cipher != key->info.cipher)
		return SW_WRONG_DATA;
	chip->session.ca_key = key;
	return SW_OK;
}

enum status chip_continue_ca(struct chip *chip, const struct request *request)
{
	const struct agreement_key *key = chip->session.ca_key;
	struct view theirs;

	chip->session.ca_key = NULL;
	if (!key)
		return SW_CONDITIONS_NOT_MET;
	if (request->apdu.cla & CLA_CHAINED)
		return SW_LAST_COMMAND_EXPECTED;
	if (!tlv_unwrap(request->apdu.data, TAG_DYNAMIC_DATA, &theirs) ||
	    !tlv_unwrap(theirs, TAG_MECHANISM, &theirs))
		return SW_WRONG_DATA;
	enum status status = agree(chip, key, theirs);
	if (status == SW_OK)
		tlv_put(request->reply, TAG_DYNAMIC_DATA, NO_BYTES);
	return status;
}

enum status chip_active_authentication(struct chip *chip, const struct request *request)
{
	const struct key *key = chip->data.aa_key;
	const struct scheme ecdsa = { SIGNATURE_ECDSA, chip->data.aa_hash };
	struct view challenge = request->apdu.data;
	struct error ignored;

	if (!key)
		return SW_UNKNOWN_INSTRUCTION;
	if (!is_open(chip))
		return SW_ACCESS_DENIED;
	if (challenge.size != CHALLENGE_SIZE)
		return SW_WRONG_LENGTH;
	if (key_curve(key)
		    ? signature_make(key, ecdsa, challenge, request->reply, &ignored)
		    : iso9796_sign(key, ecdsa.hash, challenge, chip->entropy, request->reply))
		return SW_OK;
	buffer_truncate(request->reply, 0);
	return SW_CONDITIONS_NOT_MET;
}
