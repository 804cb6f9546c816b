/*
 * Who has signed a SignedData, for those who use its content rather than judge it. This gets past
 * what issued documents and lists have, as long as the signature covers the content.
 */
#ifndef FORMATS_X509_SIGNER_H
#define FORMATS_X509_SIGNER_H

#include "formats/departures.h"
#include "formats/x509/cms.h"

/*
 * Gives the certificate inside whose key verifies the first signer, whatever the sid says. Other
 * signers are not looked at. `detail` may be NULL, and gets the cause of any other outcome.
 */
enum proof signer_verify(const struct cms *cms, struct x509 *certificate, const char **detail);

/* What was got past, for a certificate that has verified. `kind` names the file and its type. */
void signer_find_departures(const struct cms *cms, struct cms_kind kind,
			    const struct x509 *certificate, struct departures *departures);

/* True for a valid signature, and for one that lacks only the NULL in its DigestInfo. */
bool signer_is_proven(struct verification verification);

/* True if two names have the same attributes, in any order and any type of string. */
bool signer_names_share_attributes(struct tlv a, struct tlv b);

#endif
