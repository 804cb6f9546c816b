/* What TR-03105 needs to know of a CVCA: its name and validity, from which all dates follow. */
#ifndef FORMATS_CVC_TRUST_ANCHOR_H
#define FORMATS_CVC_TRUST_ANCHOR_H

#include "formats/cvc/cvc.h"
#include "formats/lds/lds.h"

/* A holder or authority reference. */
struct key_name {
	uint8_t bytes[KEY_NAME_MAX];
	size_t size;
};

struct trust_anchor {
	struct key_name name;
	struct date effective;
	struct date expiry;
};

/* False unless there are 1 to 16 bytes, none a control character of ISO 8859-1. */
bool key_name_set(struct key_name *name, struct view bytes);
struct view key_name_view(const struct key_name *name);

bool trust_anchor_from_certificate(const struct cvc *cvc, struct trust_anchor *anchor,
				   struct error *error);

/* Refuses a validity that the test plan's dates do not fit into. */
bool trust_anchor_check(const struct trust_anchor *anchor, struct error *error);

bool trust_anchor_equal(const struct trust_anchor *a, const struct trust_anchor *b);
struct label trust_anchor_label(const struct trust_anchor *anchor);

#endif
