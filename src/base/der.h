/* Holds an encoding against X.690, without knowing its schema. */
#ifndef BASE_DER_H
#define BASE_DER_H

#include "base/ber.h"

/* `what` is NULL if there is none. */
struct der_flaw {
	const char *what;
	struct view place;
};

struct der_summary {
	struct der_flaw structure; /* why the bytes are not one object even in BER */
	struct der_flaw encoding;  /* the first departure from DER, of structure or not */
	bool too_deep;             /* beyond BER_DEEPEST; nothing after that place was read */
};

struct der_summary der_summarise(struct view bytes);

/* The same, but INTEGERs may be padded within the part `padded` of the bytes. */
struct der_summary der_summarise_padded(struct view bytes, struct view padded);

/* What DER has against the content of an object with a universal tag; or NULL. */
const char *der_value_flaw(struct tlv object);

/* BER and ISO/IEC 7816-4 demand this too. */
bool der_tag_is_minimal(struct tlv object);

/* The first element of a SET OF that should have come before its neighbour. */
struct tlv der_first_unsorted(struct view elements);

bool der_integer_is_minimal(struct view value);

#endif
