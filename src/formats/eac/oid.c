#include "formats/eac/oid.h"

#include <openssl/err.h>
#include <openssl/objects.h>
#include <string.h>

#include "base/memory.h"
#include "crypto/openssl.h"

/* TR-03110-3, A.1.1.3. */
static const struct {
	uint8_t arcs[2];
	struct scheme scheme;
} schemes[] = {
	{ { 1, 1 }, { SIGNATURE_RSA, HASH_SHA1 } },
	{ { 1, 2 }, { SIGNATURE_RSA, HASH_SHA256 } },
	{ { 1, 3 }, { SIGNATURE_RSA_PSS, HASH_SHA1 } },
	{ { 1, 4 }, { SIGNATURE_RSA_PSS, HASH_SHA256 } },
	{ { 1, 5 }, { SIGNATURE_RSA, HASH_SHA512 } },
	{ { 1, 6 }, { SIGNATURE_RSA_PSS, HASH_SHA512 } },
	{ { 2, 1 }, { SIGNATURE_ECDSA, HASH_SHA1 } },
	{ { 2, 2 }, { SIGNATURE_ECDSA, HASH_SHA224 } },
	{ { 2, 3 }, { SIGNATURE_ECDSA, HASH_SHA256 } },
	{ { 2, 4 }, { SIGNATURE_ECDSA, HASH_SHA384 } },
	{ { 2, 5 }, { SIGNATURE_ECDSA, HASH_SHA512 } },
};

bool oid_arcs_below(struct view oid, struct view base, uint8_t *arcs, size_t count)
{
	if (oid.size != base.size + count || !view_starts_with(oid, base))
		return false;
	memcpy(arcs, view_after(oid, base.size).at, count);
	return true;
}

struct label oid_label(struct view oid)
{
	struct label label = label_hex(oid);
	ASN1_OBJECT *object = openssl_object(oid);

	if (object)
		OBJ_obj2txt(label.text, sizeof(label.text), object, 1);
	ERR_clear_error();
	ASN1_OBJECT_free(object);
	return label;
}

bool oid_parse(const char *dotted, struct buffer *oid)
{
	ASN1_OBJECT *object = OBJ_txt2obj(dotted, 1);

	ERR_clear_error();
	if (!object)
		return false;
	buffer_put(oid, (struct view){ OBJ_get0_data(object), OBJ_length(object) });
	ASN1_OBJECT_free(object);
	return true;
}

bool oid_to_scheme(struct view oid, struct scheme *scheme)
{
	uint8_t arcs[2];

	if (!oid_arcs_below(oid, OID_TA, arcs, sizeof(arcs)))
		return false;
	for (size_t i = 0; i < COUNT_OF(schemes); i++) {
		if (view_equal(VIEW_OF(arcs), VIEW_OF(schemes[i].arcs))) {
			*scheme = schemes[i].scheme;
			return true;
		}
	}
	return false;
}

bool oid_from_scheme(struct scheme scheme, struct buffer *oid)
{
	for (size_t i = 0; i < COUNT_OF(schemes); i++) {
		if (scheme_equal(scheme, schemes[i].scheme)) {
			buffer_put(oid, OID_TA);
			buffer_put(oid, VIEW_OF(schemes[i].arcs));
			return true;
		}
	}
	return false;
}
