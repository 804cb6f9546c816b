/* The CSCA certificates that a user trusts, as their DER encodings one after the other. */
#ifndef FORMATS_X509_CSCA_H
#define FORMATS_X509_CSCA_H

#include "base/error.h"
#include "crypto/public_key.h"
#include "formats/departures.h"

enum {
	CSCA_LIST_LIMIT = 32 << 20
};

/*
 * Appends those of a file in DER, PEM or LDIF: certificates, master lists whose own signature
 * covers them, and the bare content of such lists. The second form says what it got past.
 */
bool csca_collect(struct view file, struct buffer *list, struct error *error);
bool csca_collect_noting(struct view file, struct buffer *list, struct departures *departures,
			 struct error *error);

/*
 * By the issuer's name and the signature alone: samples outlive their certificates. `departures`
 * may be NULL.
 */
enum proof csca_check_signer(struct view list, struct view signer, struct departures *departures,
			     struct error *account);

#endif
