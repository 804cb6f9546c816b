#include "crypto/entropy.h"

#include <openssl/rand.h>

#include "crypto/openssl.h"

static void fill_from_openssl(void *self, uint8_t *bytes, size_t count)
{
	(void)self;
	openssl_require(RAND_priv_bytes(bytes, (int)count) == 1);
}

const struct entropy system_entropy = { .fill = fill_from_openssl };

void entropy_put(const struct entropy *entropy, size_t count, struct buffer *out)
{
	entropy->fill(entropy->self, buffer_extend(out, count), count);
}
