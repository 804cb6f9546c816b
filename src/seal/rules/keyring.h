/* The certificates and CRLs that seals are checked against. */
#ifndef SEAL_RULES_KEYRING_H
#define SEAL_RULES_KEYRING_H

#include "formats/departures.h"
#include "formats/x509/x509.h"
#include "seal/format/seal.h"

enum signer_trust {
	TRUST_NONE,
	TRUST_CERTIFIED, /* by a trusted CSCA, which is `issuer` */
	TRUST_PINNED,    /* trusted as it is, since no CSCA is */
};

/* A certificate or a CRL. */
struct known_certificate {
	char *source;
	struct buffer der;
	struct x509 x509;
	bool is_crl;
	bool is_trusted;
	struct key *key; /* if it is named like a bar code signer, and the key is usable */

	/* From keyring_resolve(). */
	enum signer_trust trust;
	const struct known_certificate *issuer;
	const char *doubt; /* why a CSCA's signature could not be verified, if none was valid */
	bool is_revoked;
};

struct keyring {
	struct known_certificate *items;
	size_t count;
	struct departures departures; /* of the master lists that the items came from */
};

/* False if the bytes are neither a certificate nor a CRL. */
bool keyring_add(struct keyring *keyring, struct view der, const char *source, bool is_trusted);

/* After the last addition: finds each signer's trust. Fails for a CRL of no trusted CSCA. */
bool keyring_resolve(struct keyring *keyring, struct error *error);
void keyring_free(struct keyring *keyring);

/* The next certificate whose subject and serial number are the reference; `after` may be NULL. */
const struct known_certificate *keyring_next_signer(const struct keyring *keyring,
						    const struct signer_reference *reference,
						    const struct known_certificate *after);

#endif
