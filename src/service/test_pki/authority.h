/* The CV certificates and keys of a test PKI. All of this runs within a transaction. */
#ifndef SERVICE_TEST_PKI_AUTHORITY_H
#define SERVICE_TEST_PKI_AUTHORITY_H

#include "formats/cvc/cvc_party.h"
#include "service/messages/message.h"
#include "service/test_pki/store.h"

/* The levels of the hierarchy, as the table of certificates spells them. */
#define LEVEL_CVCA "cvca"
#define LEVEL_DV "dv"
#define LEVEL_TERMINAL "terminal"

/* The newest own certificate of a level, with its private key. */
bool authority_current(struct store *store, const char *level, struct cvc_party *party,
		       struct error *error);

/* Any certificate that was issued here; with its private key if it is an own one. */
bool authority_find(struct store *store, struct view name, struct cvc_party *party,
		    struct error *error);

struct certification {
	const struct cvc_party *issuer; /* with its private key; the terminal type comes from it */
	struct view holder;
	const struct key *key;
	enum cvc_role role;
	struct date effective, expiry;
	struct view sector_id; /* for an authentication terminal; may be absent */
};

/* Replaces `made`, which has the public key only. */
bool authority_certify(const struct certification *order, struct cvc_party *made,
		       struct error *error);

/* `own` if the party has its private key, which is then kept too. `request` may be absent. */
void authority_record(struct store *store, const struct cvc_party *party, bool own,
		      struct view request);

/* Adds the CVCA's link certificates that follow the key `known`; none if that is not the CVCA's. */
void authority_add_links(struct store *store, struct view known, struct message *message);

#endif
