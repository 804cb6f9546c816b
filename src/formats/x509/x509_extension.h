/* The extensions of certificates and CRLs that Doc 9303-12 names. */
#ifndef FORMATS_X509_X509_EXTENSION_H
#define FORMATS_X509_X509_EXTENSION_H

#include "base/ber.h"
#include "base/text.h"
#include "formats/eac/oid.h"

#define OID_MASTER_LIST_SIGNER BYTES(ICAO_SECURITY, 3)
#define OID_DEVIATION_LIST_SIGNER BYTES(ICAO_SECURITY, 8)

enum extension_type {
	EXTENSION_OTHER,
	EXTENSION_AUTHORITY_KEY_ID,
	EXTENSION_SUBJECT_KEY_ID,
	EXTENSION_KEY_USAGE,
	EXTENSION_PRIVATE_KEY_USAGE,
	EXTENSION_POLICIES,
	EXTENSION_POLICY_MAPPINGS,
	EXTENSION_SUBJECT_ALT_NAME,
	EXTENSION_ISSUER_ALT_NAME,
	EXTENSION_DIRECTORY_ATTRIBUTES,
	EXTENSION_BASIC_CONSTRAINTS,
	EXTENSION_NAME_CONSTRAINTS,
	EXTENSION_POLICY_CONSTRAINTS,
	EXTENSION_EXTENDED_KEY_USAGE,
	EXTENSION_DISTRIBUTION_POINTS,
	EXTENSION_INHIBIT_ANY_POLICY,
	EXTENSION_FRESHEST_CRL,
	EXTENSION_AUTHORITY_ACCESS,
	EXTENSION_SUBJECT_ACCESS,
	EXTENSION_NAME_CHANGE,
	EXTENSION_DOCUMENT_TYPE,
	EXTENSION_NETSCAPE_TYPE,
	EXTENSION_CRL_NUMBER,
	EXTENSION_DELTA_CRL,
	EXTENSION_ISSUING_POINT,
	EXTENSION_REASON_CODE,
	EXTENSION_HOLD_INSTRUCTION,
	EXTENSION_INVALIDITY_DATE,
	EXTENSION_CERTIFICATE_ISSUER,
	EXTENSION_TYPE_COUNT
};

/* KeyUsage, by the numbers of its bits. */
enum {
	USAGE_DIGITAL_SIGNATURE = 1 << 0,
	USAGE_KEY_ENCIPHERMENT = 1 << 2,
	USAGE_KEY_AGREEMENT = 1 << 4,
	USAGE_KEY_CERT_SIGN = 1 << 5,
	USAGE_CRL_SIGN = 1 << 6,
	USAGE_UNDEFINED = 1 << 9, /* any bit beyond decipherOnly */
};

struct extension {
	enum extension_type type;
	struct tlv whole, oid, critical;
	struct view value; /* inside the OCTET STRING */
};

/* Stops, without advancing, at the end and at anything that is no Extension. */
bool extension_next(struct view *extensions, struct extension *extension);

/* The first of a type; all zero if there is none. */
struct extension extension_find(struct view extensions, enum extension_type type);

const char *extension_type_name(enum extension_type type);
struct view extension_type_oid(enum extension_type type);

/* Its name, or else its OID. */
struct label extension_label(const struct extension *extension);

/* Each is absent or 0 if the extension is, or cannot be read. */
struct view extension_subject_key_id(struct view extensions);
struct view extension_authority_key_id(struct view extensions);
unsigned extension_key_usage(struct view extensions);
bool extension_says_ca(struct view extensions); /* cA in BasicConstraints */

/* True if ExtKeyUsage names this purpose, or with `or_below` one in its arc. */
bool extension_has_purpose(struct view extensions, struct view purpose, bool or_below);

#endif
