/* The chip's end of Chip Authentication 1 (TR-03110-1, 3.4; TR-03110-3, B.14). */
#include "chip/protocols/chip_authentication.h"
#include "base/memory.h"
#include "base/tlv.h"
#include "chip/os/check.h"
#include "chip/os/state.h"

static bool is_open(struct chip *chip)
{
	return chip_check(chip, CHECK_CA_IN_SESSION, chip->session.channel.open) &&
	       chip->context.in_application;
}

/* The id may be left out only where there is one key. */
static const struct agreement_key *find_key(struct chip *chip, struct view data)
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
	return chip_check(chip, CHECK_CA_KEY_ID, false) ? first : NULL;
}

static size_t coordinate_size(const struct group *curve)
{
	return (group_bits(curve) + 7) / 8;
}

void chip_read_element(const struct chip *chip, const struct group *group, struct view sent,
		       enum check x, enum check y, struct buffer *key)
{
	const enum check coordinates[] = { x, y };
	size_t size = coordinate_size(group);
	struct buffer number = { 0 };

	if (!group_is_curve(group) || sent.size != 1 + 2 * size) {
		buffer_put(key, sent);
		return;
	}
	buffer_put(key, view_head(sent, 1));
	for (size_t i = 0; i < COUNT_OF(coordinates); i++) {
		buffer_set(&number, view_slice(sent, 1 + i * size, size));
		chip_data(chip, coordinates[i], &number);
		buffer_put(key, buffer_view(&number));
	}
	buffer_free(&number);
}

/* As is usual, the test for the curve passes infinity, which is written as (0, 0). */
static bool is_valid(struct chip *chip, const struct group *group, struct view key, bool is_member)
{
	if (!group_is_curve(group))
		return chip_check(chip, CHECK_CA_KEY_IN_GROUP, is_member);
	bool is_point = key.size == 1 + 2 * coordinate_size(group);
	bool is_infinity = is_point && view_is_zero(view_after(key, 1));
	return chip_check(chip, CHECK_CA_POINT_SIZE, is_point) &&
	       chip_check(chip, CHECK_CA_POINT_FINITE, !is_infinity) &&
	       chip_check(chip, CHECK_CA_POINT_ON_CURVE, is_member || is_infinity || !is_point);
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
			 struct view sent)
{
	struct buffer as_read = { 0 };
	struct buffer secret = { 0 };

	chip_read_element(chip, key->group, sent, DATA_CA_X, DATA_CA_Y, &as_read);
	struct view theirs = buffer_view(&as_read);
	bool agreed = group_agree(key->group, buffer_view(&key->secret), theirs, &secret);
	bool ok = chip_check(chip, CHECK_CA_KEY, is_valid(chip, key->group, theirs, agreed));
	if (ok) /* whatever a chip computes from an invalid key, no terminal shares it */
		take_keys(chip, cipher, agreed ? buffer_view(&secret) : theirs);
	if (ok && agreed)
		group_compress(key->group, theirs, &chip->session.terminal_key);
	buffer_free(&secret);
	buffer_free(&as_read);
	return ok ? SW_OK : chip_failure(chip, SW_WRONG_DATA);
}

enum status chip_set_kat(struct chip *chip, const struct request *request)
{
	const struct agreement_key *key = find_key(chip, request->apdu.data);
	struct view theirs;

	if (!is_open(chip))
		return SW_ACCESS_DENIED;
	if (!chip_find_object(chip, request->apdu.data, TAG_EPHEMERAL_KEY, &theirs))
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
	    !chip_find_object(chip, objects, TAG_MECHANISM, &theirs))
		return SW_WRONG_DATA;
	enum status status =
		is_open(chip) ? agree(chip, key, chip->session.ca_cipher, theirs) : SW_OK;
	if (status == SW_OK || status == SW_AUTHENTICATION_FAILED)
		tlv_put(request->reply, TAG_DYNAMIC_DATA, NO_BYTES);
	return status;
}
