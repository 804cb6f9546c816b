/* The first half of verifying by DSA or ECDSA, which is the same in every group. */
#ifndef CRYPTO_DSA_FACTORS_H
#define CRYPTO_DSA_FACTORS_H

#include <openssl/bn.h>

#include "base/bytes.h"

/* The signature is valid if of_base * G + of_key * key gives r. */
struct dsa_factors {
	BIGNUM *r, *of_base, *of_key;
};

/* The numbers come from `pool`. False unless the signature is r and s in range, as DER. */
bool dsa_factors_of(const BIGNUM *order, struct view digest, struct view signature, BN_CTX *pool,
		    struct dsa_factors *factors);

#endif
