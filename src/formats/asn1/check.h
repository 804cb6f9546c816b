/* The one strict check of bytes against an ASN.1 type. */
#ifndef FORMATS_ASN1_CHECK_H
#define FORMATS_ASN1_CHECK_H

#include "base/text.h"
#include "formats/asn1/type.h"

enum asn1_rules {
	ASN_DER,
	ASN_DEFINITE, /* BER without indefinite lengths and without strings in pieces */
	ASN_BER,
};

struct asn1_departure {
	struct view place; /* in the bytes that were checked */
	struct label path; /* such as "Name[2][1].value"; elements count from 1 */
	struct label what; /* such as "a padded INTEGER" */
};

/* True if `bytes` are exactly one value of the type. Otherwise `departure`, unless NULL, is set. */
bool asn1_check(const struct asn1_type *type, struct view bytes, enum asn1_rules rules,
		struct asn1_departure *departure);

/*
 * The same, but of the types in `others`, which ends with NULL, only the tag is looked at, and not
 * even that where an OID has chosen them. They are the parts that other cases judge.
 */
bool asn1_check_except(const struct asn1_type *type, const struct asn1_type *const *others,
		       struct view bytes, enum asn1_rules rules, struct asn1_departure *departure);

/* A sentence returned by value, as a struct label is. */
struct asn1_text {
	char text[2 * sizeof(struct label) + 40];
};

/* "WHAT in PATH" */
struct asn1_text asn1_departure_text(const struct asn1_departure *departure);

/* "WHAT in PATH at offset N", counted from the start of `file`. */
struct asn1_text asn1_departure_in(const struct asn1_departure *departure, struct view file);

#endif
