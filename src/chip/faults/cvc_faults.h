/*
 * What a chip with a fault overlooks in a certificate. Each function mends the flaw that its fault
 * would miss, so that the sound checks go on as they are. Without such a fault, none does anything.
 */
#ifndef CHIP_FAULTS_CVC_FAULTS_H
#define CHIP_FAULTS_CVC_FAULTS_H

#include "chip/os/state.h"
#include "formats/cvc/cvc_key.h"

/* On the command data, before it is taken apart. */
void overlook_framing(enum fault fault, struct buffer *content);
void overlook_envelopes(enum fault fault, struct cvc *cvc);

/* For a signature that does not verify. */
bool overlooks_signature(enum fault fault, const struct known_key *issuer, const struct cvc *cvc);

void overlook_fields(enum fault fault, struct cvc *cvc);
void overlook_key(enum fault fault, const struct cvc_key *issuers, struct cvc_key *parts);
bool overlooks_roles(enum fault fault, enum cvc_role issuer, enum cvc_role holder);

#endif
