/* Glue between OpenSSL and the byte types, for the files that call OpenSSL. */
#ifndef CRYPTO_OPENSSL_H
#define CRYPTO_OPENSSL_H

#include <openssl/bn.h>
#include <openssl/evp.h>

#include "base/bytes.h"
#include "crypto/hash.h"

struct key;

/* For calls that fail only if OpenSSL is broken or out of memory. Ends the process if so. */
void openssl_require(bool succeeded);

/* The reason of OpenSSL's oldest queued error. Empties the queue. */
const char *openssl_reason(void);

/* Never NULL. Free it with BN_clear_free(). */
BIGNUM *bignum_from(struct view magnitude);

/* The same from a pool that has been started. */
BIGNUM *bignum_in(BN_CTX *pool, struct view magnitude);

/* Ends the process if OpenSSL cannot tell, as without randomness. */
bool bignum_is_prime(const BIGNUM *number, BN_CTX *pool);

/* Appends `width` bytes, or as few as possible if `width` is 0. */
void bignum_put(struct buffer *out, const BIGNUM *number, size_t width);

/* NULL if the bytes are no OID. Free it with ASN1_OBJECT_free(). */
ASN1_OBJECT *openssl_object(struct view oid);

/* NID_undef if OpenSSL does not know the OID. */
int openssl_nid(struct view oid);

const EVP_MD *hash_method(enum hash hash);

/* Borrowed from the key. NULL for a public key that OpenSSL refuses. */
EVP_PKEY *key_handle(const struct key *key);

/* Takes over `handle`. NULL unless it is an RSA key or one on a prime curve, within the limits. */
struct key *key_adopt(EVP_PKEY *handle);

#endif
