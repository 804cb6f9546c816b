/* The content octets of ASN.1's primitive types (X.680 and X.690). */
#ifndef FORMATS_ASN1_VALUE_H
#define FORMATS_ASN1_VALUE_H

#include "base/text.h"
#include "formats/asn1/type.h"

/* Why `content` is no value of that kind, in DER or in BER; or NULL. */
const char *asn1_content_flaw(enum asn1_kind kind, struct view content, bool der);

/* Of sound content: what a SIZE counts, or the number, cut to the range of the result. */
int64_t asn1_measure(enum asn1_kind kind, struct view content);

bool asn1_is_text(uint32_t tag);

/* Takes the next character of a text. False at its end, and at what is no character. */
bool asn1_take_character(enum asn1_kind kind, struct view *text, uint32_t *character);

/* Any element in a few words: its type, and its value if that is short or text. */
struct label asn1_element_text(struct tlv element);

#endif
