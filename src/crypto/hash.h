/* The hash functions, with their names and OIDs. */
#ifndef CRYPTO_HASH_H
#define CRYPTO_HASH_H

#include "base/bytes.h"

enum hash {
	HASH_SHA1,
	HASH_SHA224,
	HASH_SHA256,
	HASH_SHA384,
	HASH_SHA512,
	HASH_COUNT
};

/* Names are spelt "SHA-256". */
const char *hash_name(enum hash hash);
bool hash_from_name(const char *name, enum hash *hash);

/* OIDs are given without tag and length, here as everywhere. */
struct view hash_oid(enum hash hash);
bool hash_from_oid(struct view oid, enum hash *hash);

size_t hash_size(enum hash hash);

/* Appends the digest. */
void hash_put(struct buffer *out, enum hash hash, struct view data);

#endif
