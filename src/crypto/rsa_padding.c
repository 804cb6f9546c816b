#include "crypto/rsa_padding.h"

#include <string.h>

#include "base/tlv.h"

enum {
	PKCS1_OVERHEAD = 11,
	PSS_OVERHEAD = 2,
	PSS_ZEROS = 8,
	PSS_TRAILER = 0xBC
};

static size_t bytes_for(size_t bits)
{
	return (bits + 7) / 8;
}

bool rsa_put_pkcs1(size_t bits, enum hash hash, bool with_null, struct view digest,
		   struct buffer *out)
{
	struct buffer info = { 0 };

	tlv_put(&info, TAG_OID, hash_oid(hash));
	if (with_null)
		tlv_put(&info, TAG_NULL, NO_BYTES);
	tlv_wrap(&info, 0, TAG_SEQUENCE);
	tlv_put(&info, TAG_OCTET_STRING, digest);
	tlv_wrap(&info, 0, TAG_SEQUENCE);
	bool fits = bytes_for(bits) >= info.size + PKCS1_OVERHEAD;
	if (fits) {
		size_t filling = bytes_for(bits) - info.size - 3;

		buffer_put(out, BYTES(0x00, 0x01));
		memset(buffer_extend(out, filling), 0xFF, filling);
		buffer_put_byte(out, 0x00);
		buffer_put(out, buffer_view(&info));
	}
	buffer_free(&info);
	return fits;
}

/* Adds MGF1 of `seed` to `block`. */
static void apply_mask(enum hash hash, struct view seed, struct buffer *block)
{
	struct buffer input = { 0 };
	struct buffer mask = { 0 };

	for (size_t counter = 0; mask.size < block->size; counter++) {
		buffer_set(&input, seed);
		buffer_put(&input, BYTES(0, 0, (uint8_t)(counter >> 8), (uint8_t)counter));
		hash_put(&mask, hash, buffer_view(&input));
	}
	for (size_t i = 0; i < block->size; i++)
		block->at[i] ^= mask.at[i];
	buffer_free(&mask);
	buffer_free(&input);
}

/* The size of the masked block, or 0 if the salt has no room in it. */
static size_t pss_block_size(size_t bits, struct signing_method method)
{
	size_t size = bits > 0 ? bytes_for(bits - 1) : 0;

	if (method.salt_size > size ||
	    size - method.salt_size < hash_size(method.hash) + PSS_OVERHEAD)
		return 0;
	return size - hash_size(method.hash) - 1;
}

bool rsa_put_pss(size_t bits, struct signing_method method, struct view digest, struct view salt,
		 struct buffer *out)
{
	size_t size = pss_block_size(bits, method);
	struct buffer block = { 0 };
	struct buffer seed = { 0 };

	if (size == 0 || salt.size != method.salt_size)
		return false;
	buffer_extend(&block, PSS_ZEROS);
	buffer_put(&block, digest);
	buffer_put(&block, salt);
	hash_put(&seed, method.hash, buffer_view(&block));
	buffer_free(&block);

	buffer_extend(&block, size - salt.size - 1);
	buffer_put_byte(&block, 0x01);
	buffer_put(&block, salt);
	apply_mask(method.mask_hash, buffer_view(&seed), &block);
	block.at[0] &= (uint8_t)(0xFF >> (8 * bytes_for(bits - 1) - (bits - 1)));

	if (bytes_for(bits) > bytes_for(bits - 1))
		buffer_put_byte(out, 0x00);
	buffer_put(out, buffer_view(&block));
	buffer_put(out, buffer_view(&seed));
	buffer_put_byte(out, PSS_TRAILER);
	buffer_free(&seed);
	buffer_free(&block);
	return true;
}

void rsa_put_pss_salt(size_t bits, struct signing_method method, struct view encoded,
		      struct buffer *salt)
{
	size_t size = pss_block_size(bits, method);
	struct buffer block = { 0 };

	if (size == 0 || encoded.size != bytes_for(bits))
		return;
	encoded = view_after(encoded, bytes_for(bits) - bytes_for(bits - 1));
	buffer_put(&block, view_head(encoded, size));
	apply_mask(method.mask_hash, view_slice(encoded, size, hash_size(method.hash)), &block);
	buffer_put(salt, view_after(buffer_view(&block), size - method.salt_size));
	buffer_free(&block);
}
