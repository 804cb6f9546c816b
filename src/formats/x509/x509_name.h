/* Distinguished names. */
#ifndef FORMATS_X509_X509_NAME_H
#define FORMATS_X509_X509_NAME_H

#include "base/ber.h"
#include "base/text.h"

#define OID_COMMON_NAME BYTES(0x55, 4, 3)
#define OID_SERIAL_NUMBER BYTES(0x55, 4, 5)
#define OID_COUNTRY_NAME BYTES(0x55, 4, 6)
#define OID_LOCALITY_NAME BYTES(0x55, 4, 7)
#define OID_STATE_NAME BYTES(0x55, 4, 8)

/* Two choices of GeneralName. */
enum {
	TAG_DIRECTORY_NAME = 0xA4,
	TAG_URI = 0x86
};

struct name_attribute {
	struct tlv type, value;
};

/* Starts as { .names = name.value }. */
struct name_walk {
	struct view names, attributes;
	struct view malformed; /* where the walk stopped early, if it did */
};

bool x509_name_fits(struct tlv object);
bool x509_name_next(struct name_walk *walk, struct name_attribute *attribute);

/* The value of the first attribute of a type. */
struct tlv x509_name_find(struct tlv name, struct view type);

/* The content of its countryName; absent if there is none. */
struct view x509_name_country(struct tlv name);

/* The same bytes, or the same characters in two types of string. */
bool x509_values_read_alike(struct tlv a, struct tlv b);

/* Attribute by attribute, so that neither the form of a length nor the type of a string matters. */
bool x509_names_read_alike(struct tlv a, struct tlv b);

/*
 * By RFC 5280, 7.1: whatever the types of string, the spaces around words, and the case of the
 * letters of Latin-1.
 */
bool x509_names_match(struct tlv a, struct tlv b);

/* Such as "CN", or the dotted OID. */
struct label x509_name_type_label(struct view type);

/* Such as "C=UT, CN=Signer": printable, and cut short where it does not fit. */
struct label x509_name_label(struct tlv name);

#endif
