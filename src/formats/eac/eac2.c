#include "formats/eac/eac2.h"

#include "base/tlv.h"
#include "formats/eac/oid.h"
#include "formats/eac/token.h"

enum {
	EAC2_VERSION = 2
};

/* One key needs no id, so an info without one goes with any. */
static bool find_domain(struct view list, struct ca2_offer *offer)
{
	const struct ca_info *info = &offer->info;
	struct view oid;
	struct view fields;
	uint32_t id = 0;
	uint8_t arc = 0;

	while (security_info_next(&list, &oid, &fields)) {
		if (oid_arcs_below(oid, OID_CA, &arc, 1) && arc == agreement_arc(info->elliptic) &&
		    tlv_take(&fields, TAG_SEQUENCE, &offer->domain) &&
		    (!info->key.present || !tlv_take_number(&fields, &id) || id == info->key.value))
			return true;
	}
	return false;
}

bool ca2_find_offer(struct view card_access, struct ca2_offer *offer, struct error *error)
{
	struct view list = NO_BYTES;
	struct view oid;
	struct view fields;
	uint32_t version = 0;

	if (!security_info_list(FILE_CARD_ACCESS, card_access, &list, error))
		return false;
	for (struct view rest = list; security_info_next(&rest, &oid, &fields);) {
		if (!ca_info_from_oid(oid, &offer->info) || !tlv_take_number(&fields, &version) ||
		    version != EAC2_VERSION)
			continue;
		offer->info.key.present = tlv_take_number(&fields, &offer->info.key.value);
		if (find_domain(list, offer))
			return true;
	}
	return error_set(
		error, "EF.CardAccess offers no Chip Authentication 2 with its domain parameters");
}

static void finish_entry(struct buffer *entries, size_t start, struct optional_id id)
{
	if (id.present)
		tlv_put_number(entries, id.value);
	tlv_wrap(entries, start, TAG_SEQUENCE);
}

void eac2_put_infos(const struct ca_info *info, const struct named_group *group,
		    struct buffer *entries)
{
	size_t start = entries->size;

	tlv_put(entries, TAG_OID, OID_TA);
	tlv_put_number(entries, EAC2_VERSION);
	tlv_wrap(entries, start, TAG_SEQUENCE);

	start = entries->size;
	ca_info_put_oid(info, TAG_OID, entries);
	tlv_put_number(entries, EAC2_VERSION);
	finish_entry(entries, start, info->key);

	start = entries->size;
	buffer_put(entries, OID_CA);
	buffer_put_byte(entries, agreement_arc(info->elliptic));
	tlv_wrap(entries, start, TAG_OID);
	size_t algorithm = entries->size;
	tlv_put(entries, TAG_OID, OID_STANDARDIZED_PARAMETERS);
	tlv_put_number(entries, (uint32_t)group->standard_id);
	tlv_wrap(entries, algorithm, TAG_SEQUENCE);
	finish_entry(entries, start, info->key);
}

static bool holds(struct view list, struct view oid, struct view fields)
{
	struct view other_oid;
	struct view other_fields;

	while (security_info_next(&list, &other_oid, &other_fields)) {
		if (view_equal(oid, other_oid) && view_equal(fields, other_fields))
			return true;
	}
	return false;
}

bool eac2_check_signed(struct view card_access, struct view signed_infos, struct error *error)
{
	struct view open = NO_BYTES;
	struct view sealed = NO_BYTES;
	struct view oid;
	struct view fields;

	if (!security_info_list(FILE_CARD_ACCESS, card_access, &open, error) ||
	    !security_info_list(FILE_CARD_SECURITY, signed_infos, &sealed, error))
		return false;
	while (security_info_next(&open, &oid, &fields)) {
		bool matters = view_starts_with(oid, OID_PACE) || view_starts_with(oid, OID_TA) ||
			       view_starts_with(oid, OID_CA);

		if (matters && !holds(sealed, oid, fields))
			return error_set(
				error,
				"EF.CardSecurity does not sign what EF.CardAccess says of %s",
				oid_label(oid).text);
	}
	return true;
}

void ca2_open_channel(const struct ca_info *info, struct view secret, struct view nonce,
		      struct view terminal_key, struct sm_channel *channel, struct buffer *token)
{
	struct buffer seed = { 0 };
	struct buffer protocol = { 0 };

	buffer_put(&seed, secret);
	buffer_put(&seed, nonce);
	sm_open(channel, info->cipher, buffer_view(&seed), NO_BYTES);
	ca_info_put_oid(info, TAG_OID, &protocol);
	token_put(&channel->mac, buffer_view(&protocol), info->elliptic,
		  view_strip_zeros(terminal_key), token);
	buffer_free(&protocol);
	buffer_free(&seed);
}
