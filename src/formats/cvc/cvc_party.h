/* A well-formed CV certificate together with its key: someone who issues, requests or signs. */
#ifndef FORMATS_CVC_CVC_PARTY_H
#define FORMATS_CVC_CVC_PARTY_H

#include "formats/cvc/cvc.h"

enum {
	CVC_COUNTRY_SIZE = 2,
	CVC_SEQUENCE_SIZE = 5,
	CVC_NAME_MAX = 16
};

/* Starts zero-initialised. */
struct cvc_party {
	struct buffer file;
	struct cvc cvc;
	struct cvc_chat chat;
	struct date effective, expiry;
	struct key *key; /* public, until cvc_party_take_key() */
	struct scheme scheme;
};

/*
 * Replaces `party`, which the caller frees in either case. A point without its curve lies on that
 * of `issuer`, or on a named one if that is NULL.
 */
bool cvc_party_load(struct view file, const struct cvc_party *issuer, struct cvc_party *party,
		    struct error *error);

/* Takes over `private_key` in either case. Fails unless it is the certified one. */
bool cvc_party_take_key(struct cvc_party *party, struct key *private_key, struct error *error);
void cvc_party_free(struct cvc_party *party);

struct view cvc_party_name(const struct cvc_party *party);

/* Checks the authority reference, the signature, and that the issuer's role allows it. */
bool cvc_party_issued(const struct cvc_party *issuer, const struct cvc_party *subject,
		      struct error *error);

/* A country code, a mnemonic of up to nine characters and a sequence number (TR-03110-3, A.6.1). */
bool cvc_name_is_sound(struct view name);

/* The name less its sequence number, which all keys of one holder share. */
struct view cvc_name_holder(struct view name);
bool cvc_names_share_country(struct view a, struct view b);

#endif
