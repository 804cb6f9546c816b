/* A CSCA and bar code signers that exist for one kit of seals (Doc 9303-12 section 7). */
#ifndef SEAL_KIT_TEST_PKI_H
#define SEAL_KIT_TEST_PKI_H

#include "seal/rules/compose.h"

/* The certificates and the CRL are DER. */
struct test_pki {
	struct seal_issuer issuer;
	struct buffer csca, crl;
	struct buffer signers[SIGNER_COUNT];
};

void test_pki_create(struct date today, struct test_pki *pki);
void test_pki_free(struct test_pki *pki);

#endif
