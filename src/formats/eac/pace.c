#include "formats/eac/pace.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/tlv.h"
#include "formats/eac/agreement_key.h"

const char *pace_mapping_name(enum pace_mapping mapping)
{
	static const char *const names[MAPPING_COUNT] = { "generic", "integrated",
							  "chip-authentication" };

	return names[mapping];
}

bool pace_mapping_from_name(const char *name, enum pace_mapping *mapping)
{
	for (*mapping = 0; *mapping < MAPPING_COUNT; (*mapping)++) {
		if (text_equal(name, pace_mapping_name(*mapping)))
			return true;
	}
	return false;
}

struct group *pace_info_group(const struct pace_info *info)
{
	const struct named_group *name = info->explicit_group;

	if (info->domain.size > 0)
		return agreement_parameters_decode(info->domain);
	if (!name && info->parameters.present)
		name = named_group_by_id(info->parameters.value);
	return name ? group_from_name(name) : NULL;
}

const struct named_group *pace_info_group_name(const struct pace_info *info)
{
	struct group *group = pace_info_group(info);
	const struct named_group *name = group ? group_name(group) : NULL;

	group_free(group);
	return name;
}

struct label pace_info_label(const struct pace_info *info)
{
	const struct named_group *name = pace_info_group_name(info);
	const char *kind = info->elliptic ? "ECDH" : "DH";

	return label_format("%s mapping, %s%s, %s", pace_mapping_name(info->mapping),
			    info->is_explicit ? "explicit " : "", name ? name->name : kind,
			    cipher_name(info->cipher));
}

bool pace_same_mechanism(const struct pace_info *a, const struct pace_info *b)
{
	return a->mapping == b->mapping && a->elliptic == b->elliptic && a->cipher == b->cipher;
}

bool pace_info_fits(const struct pace_info *declared, const struct pace_info *offered)
{
	const struct named_group *name = pace_info_group_name(declared);

	return pace_same_mechanism(declared, offered) &&
	       declared->is_explicit == offered->is_explicit &&
	       (!name || name == pace_info_group_name(offered));
}

bool pace_is_supported(const struct pace_info *info)
{
	struct group *group = pace_info_group(info);
	bool ok = group && group_is_curve(group) == info->elliptic;

	if (info->mapping == MAPPING_INTEGRATED)
		ok = ok && group_can_encode(group);
	if (info->mapping == MAPPING_CHIP_AUTHENTICATION)
		ok = ok && info->elliptic && info->cipher != CIPHER_3DES;
	group_free(group);
	return ok;
}

size_t pace_nonce_size(enum cipher cipher)
{
	return cipher > CIPHER_AES128 ? 32 : 16;
}

void pace_start(struct pace *pace, const struct pace_info *info, const struct password *password)
{
	struct buffer encoded = { 0 };

	*pace = (struct pace){ .info = *info };
	pace->group = pace_info_group(info);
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
	key_pair_free(&pace->mapping);
	buffer_free(&pace->their_mapping);
	key_pair_free(&pace->ours);
	buffer_free(&pace->theirs);
	memory_wipe(pace, sizeof(*pace));
}

static size_t key_size(const struct pace *pace)
{
	return cipher_key_view(&pace->password_key).size;
}

bool pace_draw_mapping(struct pace *pace, const struct entropy *entropy, bool is_chip)
{
	if (pace->info.mapping != MAPPING_INTEGRATED)
		return group_generate_shaped(pace->group, entropy, pace->shape, &pace->mapping);
	if (!is_chip)
		entropy_put(entropy, key_size(pace), &pace->mapping.element);
	return true;
}

/* The key becomes its own encryption of `input`, cut to its size. */
static void roll_key(struct cipher_key *key, struct view input)
{
	struct buffer next = { 0 };

	cipher_encrypt(key, NO_BYTES, input, &next);
	memcpy(key->bytes, next.at, cipher_key_view(key).size);
	buffer_free(&next);
}

/* The pseudo-random number mapping of 4.4.3.3.2, before its reduction. */
static void put_pseudo_random(const struct pace *pace, struct view second_nonce, struct buffer *out)
{
	static const char *const constants[2][2] = {
		{ "A668892A7C41E3CA739F40B057D85904", "A4E136AC725F738B01C1F60217C188AD" },
		{ "D463D65234124EF7897054986DCA0A174E28DF758CBAA03F240616414D5A1676",
		  "54BD7255F0AAF831BEC3423FCF39D69B6CBF066677D0FAAE5AADD99DF8E53517" },
	};
	struct cipher_key key = { .cipher = pace->info.cipher };
	struct buffer c0 = { 0 };
	struct buffer c1 = { 0 };

	text_parse_hex(constants[key.cipher > CIPHER_AES128][0], &c0);
	text_parse_hex(constants[key.cipher > CIPHER_AES128][1], &c1);
	memcpy(key.bytes, second_nonce.at, second_nonce.size);
	roll_key(&key, buffer_view(&pace->nonce));
	while (8 * out->size < group_bits(pace->group) + 64) {
		cipher_encrypt(&key, NO_BYTES, buffer_view(&c1), out);
		roll_key(&key, buffer_view(&c0));
	}
	memory_wipe(&key, sizeof(key));
	buffer_free(&c1);
	buffer_free(&c0);
}

/* The terminal sends the second nonce, and the chip answers with nothing. */
static struct group *map_integrated(const struct pace *pace, struct view theirs)
{
	struct view ours = buffer_view(&pace->mapping.element);
	struct view second_nonce = ours.size ? ours : theirs;
	struct buffer number = { 0 };

	if ((ours.size && theirs.size) || second_nonce.size != key_size(pace) ||
	    pace->nonce.size != pace_nonce_size(pace->info.cipher))
		return NULL;
	put_pseudo_random(pace, second_nonce, &number);
	struct group *mapped = group_encode(pace->group, buffer_view(&number));
	buffer_free(&number);
	return mapped;
}

static bool adopt_group(struct pace *pace, struct group *mapped)
{
	if (!mapped)
		return false;
	group_free(pace->group);
	pace->group = mapped;
	return true;
}

bool pace_map(struct pace *pace, struct view theirs)
{
	struct group *mapped = pace->info.mapping == MAPPING_INTEGRATED
				       ? map_integrated(pace, theirs)
				       : group_map(pace->group, buffer_view(&pace->nonce),
						   buffer_view(&pace->mapping.secret), theirs);

	buffer_set(&pace->their_mapping, theirs);
	return adopt_group(pace, mapped);
}

bool pace_map_without_key(struct pace *pace)
{
	struct group *unmapped = pace_info_group(&pace->info);
	struct group *mapped = group_map(unmapped, buffer_view(&pace->nonce), BYTES(0),
					 buffer_view(&pace->mapping.element));

	group_free(unmapped);
	return adopt_group(pace, mapped);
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

void pace_agree_without_key(struct pace *pace, struct view invalid)
{
	struct buffer secret = { 0 };

	buffer_extend(&secret, (group_bits(pace->group) + 7) / 8 - 1);
	buffer_put_byte(&secret, pace->info.elliptic || view_is_zero(invalid) ? 0 : 1);
	sm_open(&pace->channel, pace->info.cipher, buffer_view(&secret), NO_BYTES);
	buffer_free(&secret);
}

static void put_token_over(const struct pace *pace, const struct buffer *element,
			   enum token_form form, struct buffer *token)
{
	struct buffer protocol = { 0 };

	pace_info_put_oid(&pace->info, TAG_OID, &protocol);
	token_put_in_form(&pace->channel.mac, buffer_view(&protocol), pace->info.elliptic,
			  buffer_view(element), form, token);
	buffer_free(&protocol);
}

void pace_put_token(const struct pace *pace, struct buffer *token)
{
	put_token_over(pace, &pace->theirs, pace->token_form, token);
}

void pace_put_due_token(const struct pace *pace, enum token_form form, struct buffer *token)
{
	put_token_over(pace, &pace->ours.element, form, token);
}

bool pace_verify_token(const struct pace *pace, struct view token)
{
	struct buffer due = { 0 };

	pace_put_due_token(pace, TOKEN_SOUND, &due);
	bool ok = view_equal(buffer_view(&due), token);
	buffer_free(&due);
	return ok;
}

static void put_proof_iv(const struct pace *pace, struct buffer *iv)
{
	uint8_t ones[LARGEST_BLOCK];

	memset(ones, 0xFF, sizeof(ones));
	cipher_encrypt(&pace->channel.encryption, NO_BYTES, VIEW_OF(ones), iv);
}

bool pace_seal_proof(const struct pace *pace, struct view static_secret, struct buffer *sealed)
{
	struct buffer proof = { 0 };
	struct buffer iv = { 0 };
	bool ok = group_divide_secrets(pace->group, buffer_view(&pace->mapping.secret),
				       static_secret, &proof);

	cipher_pad(pace->info.cipher, &proof);
	put_proof_iv(pace, &iv);
	cipher_encrypt(&pace->channel.encryption, buffer_view(&iv), buffer_view(&proof), sealed);
	buffer_free(&iv);
	buffer_free(&proof);
	return ok;
}

bool pace_unseal_proof(const struct pace *pace, struct view sealed, struct buffer *proof)
{
	struct buffer iv = { 0 };

	buffer_truncate(proof, 0);
	if (sealed.size == 0 || sealed.size % cipher_block_size(pace->info.cipher) != 0)
		return false;
	put_proof_iv(pace, &iv);
	cipher_decrypt(&pace->channel.encryption, buffer_view(&iv), sealed, proof);
	buffer_free(&iv);
	return cipher_unpad(pace->info.cipher, proof);
}
