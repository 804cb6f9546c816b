/*
 * A throwaway document signer, with a certificate in the profile of Doc 9303-12, 7.1.1. It signs
 * that itself, so that the certificate can also stand for the CSCA.
 */
#ifndef CHIP_PERSO_SIGNER_H
#define CHIP_PERSO_SIGNER_H

#include "base/bytes.h"

/* Appends a ContentInfo with SignedData. The signer is that of the State and document in `mrz`. */
void signer_put_signed_data(const char *mrz, struct view content_type, struct view content,
			    struct buffer *out);

#endif
