#include "formats/pace.h"

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/cvc.h"

enum {
	TAG_DH_VALUE = 0x84,
	TAG_EC_POINT = 0x86
};

bool pace_is_supported(const struct pace_info *info)
{
	const struct named_group *name =
		info->parameters.present ? named_group_by_id(info->parameters.value) : NULL;

	return info->mapping == MAPPING_GENERIC && name &&
	       info->elliptic == (name->family != FAMILY_MODP);
}

void pace_start(struct pace *pace, const struct pace_info *info, const struct password *password)
{
	struct buffer encoded = { 0 };

	*pace = (struct pace){ .info = *info };
	pace->group = group_from_name(named_group_by_id(info->parameters.value));
	if (password->kind == PASSWORD_MRZ)
		hash_put(&encoded, HASH_SHA1, view_of_text(password->text));
	else
		buffer_put(&encoded, view_of_text(password->text));
	cipher_derive_key(info->cipher, buffer_view(&encoded), KEY_FOR_PASSWORD,
			  &pace->password_key);
	buffer_free(&encoded);
}

void pace_end(struct pace *pace)
{
	buffer_free(&pace->nonce);
	group_free(pace->group);
	key_pair_free(&pace->ours);
	buffer_free(&pace->theirs);
	memory_wipe(pace, sizeof(*pace));
}

bool pace_map(struct pace *pace, struct view theirs)
{
	struct group *mapped = group_map(pace->group, buffer_view(&pace->nonce),
					 buffer_view(&pace->ours.secret), theirs);

	if (!mapped)
		return false;
	group_free(pace->group);
	pace->group = mapped;
	return true;
}

bool pace_agree(struct pace *pace, struct view theirs)
{
	struct buffer secret = { 0 };

	/* The token covers an integer in its shortest form, however it was sent. */
	buffer_set(&pace->theirs, view_strip_zeros(theirs));
	bool ok = !view_equal(buffer_view(&pace->theirs), buffer_view(&pace->ours.element)) &&
		  group_agree(pace->group, buffer_view(&pace->ours.secret), theirs, &secret);
	if (ok)
		sm_open(&pace->channel, pace->info.cipher, buffer_view(&secret), NO_BYTES);
	buffer_free(&secret);
	return ok;
}

static void put_token_over(const struct pace *pace, const struct buffer *element,
			   struct buffer *token)
{
	struct buffer input = { 0 };

	pace_info_put_oid(&pace->info, TAG_OID, &input);
	tlv_put(&input, pace->info.elliptic ? TAG_EC_POINT : TAG_DH_VALUE, buffer_view(element));
	tlv_wrap(&input, 0, TAG_CV_KEY);
	if (pace->info.cipher == CIPHER_3DES) /* CMAC pads by itself */
		cipher_pad(CIPHER_3DES, &input);
	cipher_mac(&pace->channel.mac, buffer_view(&input), token);
	buffer_free(&input);
}

void pace_put_token(const struct pace *pace, struct buffer *token)
{
	put_token_over(pace, &pace->theirs, token);
}

bool pace_verify_token(const struct pace *pace, struct view token)
{
	struct buffer due = { 0 };

	put_token_over(pace, &pace->ours.element, &due);
	bool ok = view_equal(buffer_view(&due), token);
	buffer_free(&due);
	return ok;
}
