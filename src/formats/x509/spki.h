/* A SubjectPublicKeyInfo as it is written (RFC 3279, 4055), however wrong its values are. */
#ifndef FORMATS_X509_SPKI_H
#define FORMATS_X509_SPKI_H

#include "formats/x509/algorithm_id.h"

#define OID_DSA BYTES(X9_57, 4, 1)
#define OID_BINARY_FIELD BYTES(X9_62, 1, 2)
#define OID_BASIS BYTES(X9_62, 1, 2, 3)

struct ec_parameters {
	struct tlv version, field_type, field, a, b, base, order, cofactor;
	bool sound; /* they follow the syntax of ECParameters */
	struct tlv degree, basis,
		basis_parameters; /* absent unless `field` is Characteristic-two */
};

struct spki {
	struct algorithm_id algorithm;
	struct tlv bits, stray;
	struct ec_parameters ec;
	struct public_key key; /* the numbers that could be read */
};

bool spki_fits(struct tlv object);
struct spki spki_of(struct tlv sequence);

#endif
