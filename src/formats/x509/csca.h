/* The CSCA certificates that a user trusts, as their DER encodings one after the other. */
#ifndef FORMATS_X509_CSCA_H
#define FORMATS_X509_CSCA_H

#include "base/error.h"
#include "crypto/public_key.h"

enum {
	CSCA_LIST_LIMIT = 32 << 20
};

/*
 * Appends those of a file: certificates, or master lists whose own signature verifies, in DER, PEM
 * or LDIF.
 */
bool csca_collect(struct view file, struct buffer *list, struct error *error);

/* By the issuer's name and the signature alone: samples outlive their certificates. */
enum proof csca_check_signer(struct view list, struct view signer, struct error *account);

#endif
