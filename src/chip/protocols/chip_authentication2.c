/* The chip's end of Chip Authentication 2 (TR-03110-2, 3.4; TR-03110-3, B.2). */
#include "base/tlv.h"
#include "chip/os/state.h"
#include "chip/protocols/chip_authentication.h"
#include "formats/eac/eac2.h"

enum status chip_select_ca2(struct chip *chip, const struct request *request)
{
	const struct agreement_key *key = &chip->data.ca_keys[0];
	struct view data = request->apdu.data;
	struct ca_info wanted;
	struct view value;
	uint32_t id = 0;

	if (!chip->session.terminal_authenticated || chip->session.is_bound)
		return SW_ACCESS_DENIED;
	if (!tlv_is_list(data) || !tlv_find(data, TAG_MECHANISM, &value) ||
	    !ca_info_from_oid(value, &wanted) || wanted.elliptic != key->info.elliptic ||
	    wanted.cipher != key->info.cipher)
		return SW_WRONG_DATA;
	if (tlv_find(data, TAG_KEY_ID, &value) &&
	    !(view_to_number(value, &id) && id == key->info.key.value))
		return SW_REFERENCE_NOT_FOUND;
	chip->session.ca_key = key;
	return SW_OK;
}

static bool was_announced(const struct chip *chip, const struct group *group, struct view theirs)
{
	struct buffer compressed = { 0 };

	group_compress(group, theirs, &compressed);
	bool same = view_equal(buffer_view(&compressed), buffer_view(&chip->session.terminal_key));
	buffer_free(&compressed);
	return same;
}

static void answer(struct chip *chip, const struct ca_info *info, struct view secret,
		   struct view theirs, struct buffer *reply)
{
	struct buffer nonce = { 0 };

	entropy_put(chip->entropy, CA_NONCE_SIZE, &nonce);
	tlv_put(reply, CA_NONCE, buffer_view(&nonce));
	size_t token = reply->size;
	ca2_open_channel(info, secret, buffer_view(&nonce), theirs, &chip->session.next_channel,
			 reply);
	tlv_wrap(reply, token, CA_TOKEN);
	tlv_wrap(reply, 0, TAG_DYNAMIC_DATA);
	buffer_free(&nonce);
}

enum status chip_continue_ca2(struct chip *chip, const struct request *request)
{
	const struct agreement_key *key = chip->session.ca_key;
	struct buffer secret = { 0 };
	struct view objects;
	struct view theirs;

	chip->session.ca_key = NULL;
	if (!key)
		return SW_CONDITIONS_NOT_MET;
	if (request->apdu.cla & CLA_CHAINED)
		return SW_LAST_COMMAND_EXPECTED;
	bool ok = tlv_unwrap(request->apdu.data, TAG_DYNAMIC_DATA, &objects) &&
		  tlv_unwrap(objects, TAG_MECHANISM, &theirs) &&
		  group_agree(key->group, buffer_view(&key->secret), theirs, &secret) &&
		  was_announced(chip, key->group, theirs);
	if (ok)
		answer(chip, &key->info, buffer_view(&secret), theirs, request->reply);
	/* An answer that Le has no room for is not sent, and the old keys stay. */
	chip->session.is_bound = ok && request->reply->size <= request->room;
	buffer_free(&secret);
	return ok ? SW_OK : SW_WRONG_DATA;
}
