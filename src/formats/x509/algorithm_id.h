/* AlgorithmIdentifiers of signatures and hashes (RFC 4055, 5754 and 5758). */
#ifndef FORMATS_X509_ALGORITHM_ID_H
#define FORMATS_X509_ALGORITHM_ID_H

#include "base/ber.h"
#include "crypto/public_key.h"
#include "formats/eac/oid.h"

#define PKCS_1 PKCS, 1
#define OID_RSA_ENCRYPTION BYTES(PKCS_1, 1)
#define OID_MGF1 BYTES(PKCS_1, 8)
#define OID_RSA_PSS BYTES(PKCS_1, 10)

struct algorithm_id {
	struct tlv whole, oid, parameters;
	struct tlv stray; /* here and in the other views: the first element that fits no field */
};

bool algorithm_id_fits(struct tlv object);
struct algorithm_id algorithm_id_of(struct tlv sequence);

/* RSASSA-PSS-params: what is inside each tag. */
struct pss_parameters {
	struct tlv hash, mask, salt, trailer;
	bool sound; /* they follow the syntax */
};

struct pss_parameters pss_parameters_of(struct tlv sequence);

/* These apply the defaults: SHA-1 twice and 20. False if the value is not understood. */
bool pss_hash(const struct pss_parameters *parameters, enum hash *hash);
bool pss_mask_hash(const struct pss_parameters *parameters, enum hash *hash);
bool pss_salt_size(const struct pss_parameters *parameters, uint32_t *size);

/* By the OID alone, so without the values of PSS. */
bool signing_method_from_oid(struct view oid, struct signing_method *method);

/* `digest` is the digestAlgorithm of a CMS signer, who may name a mere kind of key; or absent. */
bool signing_method_of(struct tlv algorithm, struct tlv digest, struct signing_method *method);

#endif
