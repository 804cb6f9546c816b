/*
 * ASN.1 types as constant tables, for check.h. A table reads like its definition:
 *
 *	static const struct asn1_member block_members[] = {
 *		{ "year", .type = &asn1_natural, ASN_IMPLICIT(0) },
 *		{ "final", .type = &asn1_boolean, ASN_DEFAULT(0x00) },
 *		{ "note", .type = &asn1_utf8_string, ASN_EXPLICIT(1), .optional = true },
 *	};
 *	const struct asn1_type block = { "Block", ASN_SEQUENCE_WITH(block_members) };
 */
#ifndef FORMATS_ASN1_TYPE_H
#define FORMATS_ASN1_TYPE_H

#include "base/ber.h"
#include "base/memory.h"

/* The kind of a universal type is its tag. */
enum asn1_kind {
	ASN_BOOLEAN = 0x01,
	ASN_INTEGER = 0x02,
	ASN_BIT_STRING = 0x03,
	ASN_OCTET_STRING = 0x04,
	ASN_NULL = 0x05,
	ASN_OID = 0x06,
	ASN_ENUMERATED = 0x0A,
	ASN_UTF8_STRING = 0x0C,
	ASN_NUMERIC_STRING = 0x12,
	ASN_PRINTABLE_STRING = 0x13,
	ASN_TELETEX_STRING = 0x14,
	ASN_IA5_STRING = 0x16,
	ASN_UTC_TIME = 0x17,
	ASN_GENERALIZED_TIME = 0x18,
	ASN_VISIBLE_STRING = 0x1A,
	ASN_UNIVERSAL_STRING = 0x1C,
	ASN_BMP_STRING = 0x1E,
	ASN_SEQUENCE = 0x30, /* of its `members`, or else OF its `element` */
	ASN_SET = 0x31,      /* likewise */
	ASN_CHOICE = 0x100,
	ASN_ANY,        /* any one value; the universal types in it are checked */
	ASN_DEFINED_BY, /* the row for the last OID that a SEQUENCE around it had as a member */
	ASN_SELECTED,   /* the row for the OID that the value itself starts with, at any depth */
};

struct asn1_type;

/* A member of a SEQUENCE or SET, or an alternative of a CHOICE. */
struct asn1_member {
	const char *name;
	const struct asn1_type *type;
	uint32_t tag; /* as in struct tlv, constructed or not; 0 if it is not tagged */
	bool explicit_tag;
	bool optional;
	bool selects;       /* for ASN_DEFINED_BY, the OID that it starts with counts as a member */
	struct view preset; /* the content octets of its DEFAULT */
};

struct asn1_row {
	struct view oid;
	const struct asn1_type *type;
	size_t arcs; /* the row is for the OIDs that many arcs below `oid` */
};

struct asn1_type {
	const char *name; /* may be NULL */
	enum asn1_kind kind;
	uint32_t tag; /* replaces the universal tag; or, with `rows`, the tag that they all have */
	const struct asn1_member *members;
	const struct asn1_row *rows;
	size_t count; /* of either */

	/*
	 * What a SEQUENCE or SET is OF; what an OCTET STRING or BIT STRING contains; or, with
	 * `rows`, the type for any other OID. Without one, another OID is a departure.
	 */
	const struct asn1_type *element;

	/* Of a number; or of the size of a list, a string or a CHOICE of strings. */
	bool bounded;
	int64_t least, most;
	uint64_t gaps; /* bit n: the number n is within the bounds and yet not a value */

	bool extensible; /* "..." at the end of a SEQUENCE, SET, CHOICE or ENUMERATED */
	bool named_bits; /* so DER drops zero bits at the end */
	bool always_der; /* even inside BER */
};

#define ASN_MAX INT64_MAX /* no bound; likewise ASN_MIN */
#define ASN_MIN INT64_MIN

/* The parts of a type. */
#define ASN_TYPE(...) (&(const struct asn1_type){ __VA_ARGS__ })
#define ASN_RANGE(least_, most_) .bounded = true, .least = (least_), .most = (most_)
#define ASN_SIZE(least_, most_) ASN_RANGE(least_, most_)
#define ASN_MEMBERS(array) .members = (array), .count = COUNT_OF(array)
#define ASN_SEQUENCE_WITH(array) .kind = ASN_SEQUENCE, ASN_MEMBERS(array)
#define ASN_SET_WITH(array) .kind = ASN_SET, ASN_MEMBERS(array)
#define ASN_CHOICE_OF(array) .kind = ASN_CHOICE, ASN_MEMBERS(array)
#define ASN_SEQUENCE_OF(type) .kind = ASN_SEQUENCE, .element = (type)
#define ASN_SET_OF(type) .kind = ASN_SET, .element = (type)
#define ASN_CONTAINING(type) .kind = ASN_OCTET_STRING, .element = (type)
#define ASN_ROWS(array) .rows = (array), .count = COUNT_OF(array)

/* The parts of a member. The numbers go up to 30. The tag of a CHOICE or ANY is always explicit. */
#define ASN_IMPLICIT(number) .tag = (0x80 | (number))
#define ASN_EXPLICIT(number) ASN_IMPLICIT(number), .explicit_tag = true
#define ASN_DEFAULT(...) .optional = true, .preset = ASN_BYTES(__VA_ARGS__)

/* BYTES() for a constant table. */
#define ASN_BYTES(...)                                                                             \
	{                                                                                          \
		(const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ })         \
	}

extern const struct asn1_type asn1_any, asn1_boolean, asn1_integer, asn1_natural /* 0..MAX */,
	asn1_bit_string, asn1_octet_string, asn1_null, asn1_oid, asn1_utf8_string,
	asn1_printable_string, asn1_ia5_string, asn1_utc_time, asn1_generalized_time;

/* The type that the rows of `type` give an OID, or else its `element`. */
const struct asn1_type *asn1_type_for(const struct asn1_type *type, struct view oid);

/* Such as "OCTET STRING"; NULL for a tag that is no kind. */
const char *asn1_tag_name(uint32_t tag);

#endif
