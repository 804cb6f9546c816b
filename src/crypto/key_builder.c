#include "crypto/key_builder.h"

#include <openssl/param_build.h>

#include "base/memory.h"
#include "crypto/openssl.h"

struct key_builder key_builder_start(void)
{
	return (struct key_builder){ .parameters = memory_require(OSSL_PARAM_BLD_new()) };
}

void key_builder_add_bignum(struct key_builder *builder, const char *name, BIGNUM *number)
{
	builder->numbers[builder->count++] = number;
	openssl_require(OSSL_PARAM_BLD_push_BN(builder->parameters, name, number) == 1);
}

void key_builder_add_number(struct key_builder *builder, const char *name, struct view magnitude)
{
	key_builder_add_bignum(builder, name, bignum_from(magnitude));
}

void key_builder_add_octets(struct key_builder *builder, const char *name, struct view octets)
{
	openssl_require(OSSL_PARAM_BLD_push_octet_string(builder->parameters, name, octets.at,
							 octets.size) == 1);
}

void key_builder_add_text(struct key_builder *builder, const char *name, const char *text)
{
	openssl_require(OSSL_PARAM_BLD_push_utf8_string(builder->parameters, name, text, 0) == 1);
}

EVP_PKEY *key_builder_finish(struct key_builder *builder, const char *type, int selection)
{
	OSSL_PARAM *parameters = OSSL_PARAM_BLD_to_param(builder->parameters);
	EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, type, NULL);
	EVP_PKEY *handle = NULL;

	openssl_require(parameters != NULL);
	if (context && EVP_PKEY_fromdata_init(context) > 0)
		EVP_PKEY_fromdata(context, &handle, selection, parameters);
	EVP_PKEY_CTX_free(context);
	OSSL_PARAM_free(parameters);
	OSSL_PARAM_BLD_free(builder->parameters);
	for (size_t i = 0; i < builder->count; i++)
		BN_clear_free(builder->numbers[i]);
	return handle;
}
