/* The certificates of the foreign CVCAs of a test PKI. All of this runs within a transaction. */
#ifndef SERVICE_TEST_PKI_PEERS_H
#define SERVICE_TEST_PKI_PEERS_H

#include "base/date.h"
#include "service/messages/message.h"
#include "service/test_pki/store.h"

/* Keeps the link certificates in a foreign CVCA's answer, if they follow from a peer's key. */
void peers_keep_links(struct store *store, const struct message *answer);

/* Adds those of the peers, and their links, that have not expired by `today`. */
void peers_add_valid(struct store *store, struct date today, struct message *message);

#endif
