/* Builds a whole seal with one variance, and signs it afterwards. */
#ifndef SEAL_RULES_COMPOSE_H
#define SEAL_RULES_COMPOSE_H

#include "seal/rules/variant.h"

/* The cases fix dates in April 2022, so the other dates of the header lie around them. */
#define TEST_ISSUE_DATE ((struct date){ 2022, 4, 1 })
#define TEST_SIGNING_DATE ((struct date){ 2022, 4, 8 })

/* The signer identifier and the serial number in hex. */
struct signer_reference test_signer_reference(enum test_signer signer);

struct seal_issuer {
	struct key *keys[SIGNER_COUNT];
	struct date documents_expire;
};

/* Replaces `seal`. `kind` is SEAL_VISA or SEAL_ETD. */
void seal_compose(const struct seal_issuer *issuer, enum seal_kind kind,
		  const struct variance *variance, struct buffer *seal);

#endif
