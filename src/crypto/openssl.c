#include "crypto/openssl.h"

#include <openssl/err.h>
#include <openssl/objects.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/tlv.h"

const char *openssl_reason(void)
{
	const char *reason = ERR_reason_error_string(ERR_peek_error());

	ERR_clear_error();
	return reason ? reason : "no reason given";
}

void openssl_require(bool succeeded)
{
	if (!succeeded)
		fatal(label_format("OpenSSL failed: %s", openssl_reason()).text);
}

BIGNUM *bignum_from(struct view magnitude)
{
	return memory_require(BN_bin2bn(magnitude.at, (int)magnitude.size, NULL));
}

BIGNUM *bignum_in(BN_CTX *pool, struct view magnitude)
{
	BIGNUM *number = memory_require(BN_CTX_get(pool));

	return memory_require(BN_bin2bn(magnitude.at, (int)magnitude.size, number));
}

bool bignum_is_prime(const BIGNUM *number, BN_CTX *pool)
{
	int answer = BN_check_prime(number, pool, NULL);

	openssl_require(answer >= 0);
	return answer == 1;
}

void bignum_put(struct buffer *out, const BIGNUM *number, size_t width)
{
	if (width == 0)
		width = BN_is_zero(number) ? 1 : (size_t)BN_num_bytes(number);
	openssl_require(BN_bn2binpad(number, buffer_extend(out, width), (int)width) >= 0);
}

ASN1_OBJECT *openssl_object(struct view oid)
{
	struct buffer encoded = { 0 };

	tlv_put(&encoded, TAG_OID, oid);
	const uint8_t *der = encoded.at;
	ASN1_OBJECT *object = d2i_ASN1_OBJECT(NULL, &der, (long)encoded.size);
	if (!object)
		ERR_clear_error();
	buffer_free(&encoded);
	return object;
}

int openssl_nid(struct view oid)
{
	ASN1_OBJECT *object = openssl_object(oid);
	int nid = OBJ_obj2nid(object);

	ASN1_OBJECT_free(object);
	return nid;
}
