#include "formats/x509/algorithm_id.h"

#include "base/memory.h"

#define X9_62_SIGNATURES X9_62, 4
#define NIST_SIGNATURES 0x60, 0x86, 0x48, 1, 0x65, 3, 4, 3

static const struct {
	uint8_t oid[9];
	size_t size;
	enum key_family family;
	enum hash hash;
} methods[] = {
	{ { PKCS_1, 5 }, 9, KEY_RSA, HASH_SHA1 },
	{ { PKCS_1, 14 }, 9, KEY_RSA, HASH_SHA224 },
	{ { PKCS_1, 11 }, 9, KEY_RSA, HASH_SHA256 },
	{ { PKCS_1, 12 }, 9, KEY_RSA, HASH_SHA384 },
	{ { PKCS_1, 13 }, 9, KEY_RSA, HASH_SHA512 },
	{ { 0x2B, 14, 3, 2, 29 }, 5, KEY_RSA, HASH_SHA1 },
	{ { X9_62_SIGNATURES, 1 }, 7, KEY_EC, HASH_SHA1 },
	{ { X9_62_SIGNATURES, 3, 1 }, 8, KEY_EC, HASH_SHA224 },
	{ { X9_62_SIGNATURES, 3, 2 }, 8, KEY_EC, HASH_SHA256 },
	{ { X9_62_SIGNATURES, 3, 3 }, 8, KEY_EC, HASH_SHA384 },
	{ { X9_62_SIGNATURES, 3, 4 }, 8, KEY_EC, HASH_SHA512 },
	{ { X9_57, 4, 3 }, 7, KEY_DSA, HASH_SHA1 },
	{ { NIST_SIGNATURES, 1 }, 9, KEY_DSA, HASH_SHA224 },
	{ { NIST_SIGNATURES, 2 }, 9, KEY_DSA, HASH_SHA256 },
	{ { NIST_SIGNATURES, 3 }, 9, KEY_DSA, HASH_SHA384 },
	{ { NIST_SIGNATURES, 4 }, 9, KEY_DSA, HASH_SHA512 },
};

bool algorithm_id_fits(struct tlv object)
{
	return object.tag == TAG_SEQUENCE && ber_first(object.value).tag == TAG_OID;
}

struct algorithm_id algorithm_id_of(struct tlv sequence)
{
	struct algorithm_id id = { .whole = sequence };
	struct view rest = sequence.tag == TAG_SEQUENCE ? sequence.value : NO_BYTES;

	id.oid = ber_take(&rest, TAG_OID);
	id.parameters = ber_first(rest);
	id.stray = ber_first(view_after(rest, id.parameters.whole.size));
	return id;
}

/* True if it names a hash that is known, with parameters that are absent or NULL. */
static bool algorithm_id_hash(struct tlv sequence, enum hash *hash)
{
	struct algorithm_id id = algorithm_id_of(sequence);

	return hash_from_oid(id.oid.value, hash) && !ber_present(id.stray) &&
	       (!ber_present(id.parameters) || id.parameters.tag == TAG_NULL);
}

struct pss_parameters pss_parameters_of(struct tlv sequence)
{
	struct pss_parameters found = { .sound = sequence.tag == TAG_SEQUENCE };
	struct tlv *const fields[] = { &found.hash, &found.mask, &found.salt, &found.trailer };
	struct view rest = found.sound ? sequence.value : NO_BYTES;

	for (uint32_t i = 0; i < COUNT_OF(fields); i++) {
		struct tlv tagged = ber_take(&rest, 0xA0 + i);

		*fields[i] = ber_only(tagged.value, i < 2 ? TAG_SEQUENCE : TAG_INTEGER);
		if (ber_present(tagged) && !ber_present(*fields[i]))
			found.sound = false;
	}
	if (rest.size > 0 || tlv_integer_is_negative(found.salt.value))
		found.sound = false;
	return found;
}

bool pss_hash(const struct pss_parameters *parameters, enum hash *hash)
{
	*hash = HASH_SHA1;
	return !ber_present(parameters->hash) || algorithm_id_hash(parameters->hash, hash);
}

bool pss_mask_hash(const struct pss_parameters *parameters, enum hash *hash)
{
	struct algorithm_id mask = algorithm_id_of(parameters->mask);

	*hash = HASH_SHA1;
	return !ber_present(parameters->mask) ||
	       (ber_is_oid(mask.oid, OID_MGF1) && !ber_present(mask.stray) &&
		algorithm_id_hash(mask.parameters, hash));
}

bool pss_salt_size(const struct pss_parameters *parameters, uint32_t *size)
{
	*size = 20;
	return !ber_present(parameters->salt) || ber_number(parameters->salt, size);
}

bool signing_method_from_oid(struct view oid, struct signing_method *method)
{
	uint8_t arc = 0;

	*method = (struct signing_method){ .family = KEY_RSA, .pss = view_equal(oid, OID_RSA_PSS) };
	for (size_t i = 0; i < COUNT_OF(methods); i++) {
		if (view_equal(oid, (struct view){ methods[i].oid, methods[i].size })) {
			method->family = methods[i].family;
			method->hash = methods[i].hash;
			return true;
		}
	}
	/* TR-03111 numbers the hashes as enum hash does, from 1. */
	if (oid_arcs_below(oid, OID_ECDSA_PLAIN, &arc, 1) && arc >= 1 && arc <= HASH_COUNT)
		*method = (struct signing_method){ .family = KEY_EC,
						   .hash = arc - 1U,
						   .plain = true };
	return method->pss || method->plain;
}

bool signing_method_of(struct tlv algorithm, struct tlv digest, struct signing_method *method)
{
	struct algorithm_id id = algorithm_id_of(algorithm);
	bool rsa = ber_is_oid(id.oid, OID_RSA_ENCRYPTION);

	if (rsa || ber_is_oid(id.oid, OID_EC_PUBLIC_KEY)) {
		*method = (struct signing_method){ .family = rsa ? KEY_RSA : KEY_EC };
		return algorithm_id_hash(digest, &method->hash);
	}
	if (!signing_method_from_oid(id.oid.value, method))
		return false;
	struct pss_parameters pss = pss_parameters_of(id.parameters);
	return !method->pss ||
	       (pss.sound && pss_hash(&pss, &method->hash) &&
		pss_mask_hash(&pss, &method->mask_hash) && pss_salt_size(&pss, &method->salt_size));
}
