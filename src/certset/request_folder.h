/* A request for a CV certificate, with its private key, as a folder. */
#ifndef CERTSET_REQUEST_FOLDER_H
#define CERTSET_REQUEST_FOLDER_H

#include "formats/cvc/cvc_party.h"

#define REQUEST_FILE "request.cvreq"

struct request_order {
	const char *holder;
	const struct cvc_party *authority; /* whom it asks; this sets the algorithm */
	const struct cvc_party *signer;    /* with its private key; NULL for an initial request */
	const struct key *key;             /* private */
};

/* Writes to a new or empty folder. */
bool request_folder_write(const struct request_order *order, const char *folder,
			  struct error *error);

#endif
