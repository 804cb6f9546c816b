#include "chip/perso/saved_keys.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/text.h"
#include "base/tlv.h"

enum {
	KEY_FILE_LIMIT = 64 << 10
};

/* The privateKey of a PrivateKeyInfo (RFC 5208). */
static bool private_part(struct view pkcs8, struct view *part)
{
	struct view fields = NO_BYTES;
	struct view algorithm = NO_BYTES;
	uint32_t version = 0;

	return tlv_unwrap(pkcs8, TAG_SEQUENCE, &fields) && tlv_take_number(&fields, &version) &&
	       tlv_take(&fields, TAG_SEQUENCE, &algorithm) &&
	       tlv_take(&fields, TAG_OCTET_STRING, part);
}

/* Offers each key until one is taken. The folder is not ours, so other files are passed over. */
static bool find(const char *folder, bool (*take)(struct view pkcs8, void *context), void *context)
{
	struct folder_list list = { 0 };
	struct buffer file = { 0 };
	struct view part = NO_BYTES;
	struct error ignored;
	bool found = false;

	folder_list(folder, &list, &ignored);
	for (size_t i = 0; !found && i < list.count; i++) {
		if (!text_matches(list.names[i], "*.pkcs8", PATTERN_ANY_CASE) ||
		    !file_read_in(folder, list.names[i], KEY_FILE_LIMIT, &file, &ignored))
			continue;
		encoding_unwrap(&file);
		found = private_part(buffer_view(&file), &part) &&
			take(buffer_view(&file), context);
	}
	buffer_free(&file);
	folder_list_free(&list);
	return found;
}

struct wanted_secret {
	const struct group *group;
	struct view element;
	struct buffer *secret;
};

/* It is an INTEGER for Diffie-Hellman, and in an ECPrivateKey (RFC 5915) for a curve. */
static bool take_secret(struct view pkcs8, void *context)
{
	const struct wanted_secret *wanted = context;
	struct view part = NO_BYTES;
	struct view secret = NO_BYTES;
	struct key_pair pair = { 0 };

	private_part(pkcs8, &part);
	if (tlv_unwrap(part, TAG_SEQUENCE, &part))
		tlv_find(part, TAG_OCTET_STRING, &secret);
	else
		tlv_unwrap(part, TAG_INTEGER, &secret);
	secret = view_strip_zeros(secret);
	bool fits = secret.size > 0 && secret.size <= (group_bits(wanted->group) + 7) / 8 &&
		    group_complete(wanted->group, secret, &pair) &&
		    view_equal(buffer_view(&pair.element), view_strip_zeros(wanted->element));
	if (fits)
		buffer_set(wanted->secret, secret);
	key_pair_free(&pair);
	return fits;
}

bool saved_keys_find_secret(const char *folder, const struct group *group, struct view element,
			    struct buffer *secret)
{
	return find(folder, take_secret, &(struct wanted_secret){ group, element, secret });
}

struct wanted_key {
	struct key *public_key;
	struct key *found;
};

static bool take_signing_key(struct view pkcs8, void *context)
{
	struct wanted_key *wanted = context;
	struct error ignored;
	struct key *key = key_decode_private(pkcs8, &ignored);

	if (key && key_same_public(key, wanted->public_key))
		wanted->found = key;
	else
		key_free(key);
	return wanted->found != NULL;
}

struct key *saved_keys_find_signing_key(const char *folder, struct view public_info)
{
	struct wanted_key wanted = { key_decode_public(public_info), NULL };

	if (wanted.public_key)
		find(folder, take_signing_key, &wanted);
	key_free(wanted.public_key);
	return wanted.found;
}
