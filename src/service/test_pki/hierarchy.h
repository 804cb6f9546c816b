/* The PKI's own CVCA, DV and terminal: creating them, and rolling them over. */
#ifndef SERVICE_TEST_PKI_HIERARCHY_H
#define SERVICE_TEST_PKI_HIERARCHY_H

#include "formats/cvc/cvc_party.h"
#include "service/test_pki/store.h"

#define DEFAULT_SECTOR "terminals"

/* Replaces `root` with a new self-signed certificate and its key, valid since a month. */
bool hierarchy_make_root(const char *country, const struct algorithm *algorithm,
			 bool authentication_terminals, struct date today, struct cvc_party *root,
			 struct error *error);

/* These two run within a transaction, and write the new certificates into the folder as well. */

/* The DV and the terminal get the dates of the root, so they never advance a chip's date. */
bool hierarchy_create(struct store *store, const char *folder, const struct cvc_party *root,
		      struct error *error);

/* Gives the CVCA a new key and a link certificate, and the DV and the terminal new keys. */
bool hierarchy_roll_over(struct store *store, const char *folder, struct date today,
			 struct error *error);

#endif
