/* The eSign application (TR-03117) as its commands show it, and what a vendor declares of it. */
#ifndef FORMATS_EAC_ESIGN_H
#define FORMATS_EAC_ESIGN_H

#include "crypto/signature.h"

#define ESIGN_APPLICATION_ID BYTES(0xA0, 0x00, 0x00, 0x01, 0x67, 'E', 'S', 'I', 'G', 'N')

/* Values of P1 and P2. Those that end in 00 and name a PIN take its reference there. */
enum {
	VERIFY_PIN = 0x0000,
	CHANGE_PIN = 0x0000,
	SET_PIN = 0x0100,
	UNBLOCK_PIN = 0x0300,
	TERMINATE_PIN = 0x1000,
	TERMINATE_KEY = 0x2100,
	GENERATE_KEY = 0x8200,
	COMPUTE_SIGNATURE = 0x9E9A,
};

enum secret {
	SECRET_CAN,
	SECRET_PIN, /* of the eID application */
	SECRET_PUK,
	SECRET_ESIGN_PIN,
	SECRET_SECOND_ESIGN_PIN,
	SECRET_COUNT
};

/* As the standard spells it, such as "eID-PIN". */
const char *secret_name(enum secret secret);

struct esign_profile {
	uint8_t pin_reference;
	unsigned minimum_pin_length;
	unsigned retry_counter;
	unsigned puk_use_counter;
	struct buffer key_template;
	struct algorithm algorithm;
	bool takes_digest_info; /* an RSA card that pads what it gets, but adds no OID */
};

/* Appends what PSO:Compute Digital Signature carries for a digest. */
void esign_put_input(const struct esign_profile *profile, struct view digest, struct buffer *out);

/*
 * The key in the answer to GENERATE ASYMMETRIC KEY PAIR, or NULL. Its OID is not looked at, since
 * no standard fixes one. `curve` is tried first, and may be NULL.
 */
struct key *esign_read_public_key(struct view answer, const struct named_group *curve);

#endif
