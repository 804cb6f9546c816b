/* Makes an OpenSSL key from its numbers, which OpenSSL's own builder only borrows. */
#ifndef CRYPTO_KEY_BUILDER_H
#define CRYPTO_KEY_BUILDER_H

#include <openssl/types.h>

#include "base/bytes.h"

struct key_builder {
	OSSL_PARAM_BLD *parameters;
	BIGNUM *numbers[8];
	size_t count;
};

struct key_builder key_builder_start(void);

/* Takes over `number`. */
void key_builder_add_bignum(struct key_builder *builder, const char *name, BIGNUM *number);
void key_builder_add_number(struct key_builder *builder, const char *name, struct view magnitude);

/* These two borrow their value until key_builder_finish(). */
void key_builder_add_octets(struct key_builder *builder, const char *name, struct view octets);
void key_builder_add_text(struct key_builder *builder, const char *name, const char *text);

/* Frees the builder. NULL if OpenSSL refuses the values; its reason is then in its queue. */
EVP_PKEY *key_builder_finish(struct key_builder *builder, const char *type, int selection);

#endif
