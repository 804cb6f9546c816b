/* How the chip verifies the signature of a certificate or a terminal. */
#ifndef CHIP_PROTOCOLS_SIGNATURE_H
#define CHIP_PROTOCOLS_SIGNATURE_H

#include "base/bytes.h"

struct chip;
struct known_key;

bool chip_verify_signature(struct chip *chip, const struct known_key *signer, struct view message,
			   struct view signature);

#endif
