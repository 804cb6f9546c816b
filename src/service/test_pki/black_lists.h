/*
 * Revocation for Restricted Identification (TR-03110-2, 3.6). The master list holds the documents'
 * public keys times the secret of the revocation sector. Each terminal sector's key is a multiple
 * of that sector's, so a DV can turn an entry into what the chip computes for that terminal.
 */
#ifndef SERVICE_TEST_PKI_BLACK_LISTS_H
#define SERVICE_TEST_PKI_BLACK_LISTS_H

#include "formats/lists/signed_list.h"
#include "service/messages/message.h"
#include "service/test_pki/store.h"

#define REVOCATION_SECTOR "revocation"

/* The first three run within a transaction. */

/* Makes the revocation sector and two versions of a list of made-up documents. */
bool black_lists_create(struct store *store, struct error *error);

/* A terminal sector, unless it is there already. */
bool black_lists_add_sector(struct store *store, const char *name, struct error *error);

/* Begins a new version, in which the documents with these public keys are, or are not, listed. */
bool black_lists_change(struct store *store, const struct buffer *keys, size_t count, bool revoked,
			struct error *error);

struct black_list_order {
	struct store *store;
	struct list_signer signer;
	const char *sector;
	bool mixed_up; /* a fault */
};

/* These two take the time of one key agreement for each entry, outside any transaction. */
bool black_lists_complete(const struct black_list_order *order, struct buffer *list,
			  struct error *error);

/* Sets both delta lists of `result` if it returns OK_LIST_AVAILABLE. */
enum return_code black_lists_delta(const struct black_list_order *order, struct view base,
				   struct message *result, struct error *error);

#endif
