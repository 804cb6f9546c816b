/* A throwaway document signer under a throwaway CSCA, with a certificate by Doc 9303-12, 7.1.1. */
#ifndef CHIP_PERSO_SIGNER_H
#define CHIP_PERSO_SIGNER_H

#include "base/bytes.h"

/* Appends a ContentInfo with SignedData. The signer is that of the State and document in `mrz`. */
void signer_put_signed_data(const char *mrz, struct view content_type, struct view content,
			    struct buffer *out);

#endif
