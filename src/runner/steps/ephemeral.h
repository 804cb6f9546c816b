/* The terminal's ephemeral keys that cases call for, in PACE and in Chip Authentication. */
#ifndef RUNNER_STEPS_EPHEMERAL_H
#define RUNNER_STEPS_EPHEMERAL_H

#include "base/xml/xml.h"
#include "crypto/group.h"

enum ephemeral {
	EPHEMERAL_VALID,
	EPHEMERAL_SHORT_X,
	EPHEMERAL_HIGH_X,
	EPHEMERAL_SHORT_Y,
	EPHEMERAL_HIGH_Y,
	EPHEMERAL_OTHER_CURVE,
	EPHEMERAL_ZERO,
	EPHEMERAL_OFF_CURVE,
	EPHEMERAL_ABOVE_PRIME,
	EPHEMERAL_COUNT,
};

#define EPHEMERAL_CHOICES                                                                          \
	"valid short-x high-x short-y high-y other-curve zero off-curve above-prime"

/* From the attribute "ephemeral". */
enum ephemeral ephemeral_read(const xmlNode *element);
const char *ephemeral_name(enum ephemeral ephemeral);
bool ephemeral_is_valid(enum ephemeral ephemeral);

/* Whether a curve, or else a prime field, has such a key. There, x stands for the whole number. */
bool ephemeral_exists(enum ephemeral ephemeral, bool elliptic);

/* A key is drawn with this shape, and then spoilt. A valid one stays as it is. */
enum key_shape ephemeral_shape(enum ephemeral ephemeral);
void ephemeral_spoil(enum ephemeral ephemeral, const struct group *group,
		     const struct entropy *entropy, struct buffer *key);

#endif
