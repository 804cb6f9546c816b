/* A CV certificate on its way into the chip: its form, signature and fields (TR-03110-3, C.1). */
#ifndef CHIP_PROTOCOLS_CERTIFICATE_H
#define CHIP_PROTOCOLS_CERTIFICATE_H

#include "chip/os/trust.h"
#include "formats/iso7816/status.h"

struct certificate {
	struct cvc cvc;
	const struct known_key *issuer;
	struct known_key holder; /* the caller frees its key */
	struct date effective;
};

/* In this order. The first fills `cvc`, and the last `holder` and `effective`. */
bool certificate_parse(struct chip *chip, struct view content, struct certificate *certificate);
enum status certificate_verify(struct chip *chip, const struct certificate *certificate);
bool certificate_read(struct chip *chip, struct certificate *certificate);

#endif
