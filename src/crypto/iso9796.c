#include "crypto/iso9796.h"

#include "crypto/arithmetic.h"
#include "crypto/openssl.h"
#include "crypto/signature.h"

enum {
	PARTIAL_RECOVERY = 0x6A
};

static struct view trailer_of(enum hash hash)
{
	static const uint8_t trailers[HASH_COUNT][2] = {
		[HASH_SHA1] = { 0xBC },         [HASH_SHA224] = { 0x38, 0xCC },
		[HASH_SHA256] = { 0x34, 0xCC }, [HASH_SHA384] = { 0x36, 0xCC },
		[HASH_SHA512] = { 0x35, 0xCC },
	};

	return view_head(VIEW_OF(trailers[hash]), hash == HASH_SHA1 ? 1 : 2);
}

/* The size of the chip's own part of the message, or 0 if the key leaves no room for one. */
static size_t nonce_size(const struct key *key, enum hash hash)
{
	size_t overhead = 1 + hash_size(hash) + trailer_of(hash).size;

	return signature_size(key) > overhead ? signature_size(key) - overhead : 0;
}

static void put_representative(enum hash hash, struct view nonce, struct view challenge,
			       struct buffer *out)
{
	struct buffer message = { 0 };

	buffer_put(&message, nonce);
	buffer_put(&message, challenge);
	buffer_put_byte(out, PARTIAL_RECOVERY);
	buffer_put(out, nonce);
	hash_put(out, hash, buffer_view(&message));
	buffer_put(out, trailer_of(hash));
	buffer_free(&message);
}

static bool recover(const struct key *key, struct view signature, struct buffer *out)
{
	struct buffer modulus = { 0 };
	struct buffer exponent = { 0 };

	key_put_public(key, &modulus);
	key_put_exponent(key, &exponent);
	bool ok = arithmetic_rsa_recover(buffer_view(&modulus), buffer_view(&exponent), signature,
					 out);
	buffer_free(&exponent);
	buffer_free(&modulus);
	return ok;
}

bool iso9796_sign(const struct key *key, enum hash hash, struct view challenge,
		  const struct entropy *entropy, struct buffer *signature)
{
	struct buffer nonce = { 0 };
	struct buffer representative = { 0 };

	entropy_put(entropy, nonce_size(key, hash), &nonce);
	put_representative(hash, buffer_view(&nonce), challenge, &representative);
	bool ok = nonce.size > 0 &&
		  signature_make_raw_rsa(key, buffer_view(&representative), signature);
	buffer_free(&representative);
	buffer_free(&nonce);
	return ok;
}

/* Paragraph B.4 lets the signer send n - s for s, which recovers n - m for m. */
static void complement(const struct key *key, struct buffer *recovered)
{
	struct buffer modulus = { 0 };

	key_put_public(key, &modulus);
	BIGNUM *n = bignum_from(buffer_view(&modulus));
	BIGNUM *m = bignum_from(buffer_view(recovered));
	openssl_require(BN_sub(m, n, m) == 1);
	buffer_truncate(recovered, 0);
	bignum_put(recovered, m, modulus.size);
	BN_free(m);
	BN_free(n);
	buffer_free(&modulus);
}

static bool represents(const struct key *key, enum hash hash, struct view challenge,
		       struct view recovered, struct buffer *nonce)
{
	struct buffer expected = { 0 };

	buffer_set(nonce, view_slice(recovered, 1, nonce_size(key, hash)));
	put_representative(hash, buffer_view(nonce), challenge, &expected);
	bool ok = view_equal(buffer_view(&expected), recovered);
	buffer_free(&expected);
	return ok;
}

bool iso9796_recover_nonce(const struct key *key, struct view challenge, struct view signature,
			   struct buffer *nonce)
{
	struct buffer recovered = { 0 };
	bool ok = false;

	if (recover(key, signature, &recovered)) {
		if ((recovered.at[recovered.size - 1] & 0x0F) != 0x0C)
			complement(key, &recovered);
		for (enum hash hash = 0; hash < HASH_COUNT && !ok; hash++)
			ok = represents(key, hash, challenge, buffer_view(&recovered), nonce);
	}
	buffer_free(&recovered);
	return ok;
}

bool iso9796_verify(const struct key *key, struct view challenge, struct view signature)
{
	struct buffer nonce = { 0 };
	bool ok = iso9796_recover_nonce(key, challenge, signature, &nonce);

	buffer_free(&nonce);
	return ok;
}
