/* Changes to a test PKI that its owner makes, whether or not it is being served. */
#ifndef SERVICE_TEST_PKI_ADMIN_H
#define SERVICE_TEST_PKI_ADMIN_H

#include "formats/cvc/cvc_party.h"
#include "service/messages/message.h"
#include "service/test_pki/store.h"

/* These three run within a transaction. */

/* A foreign CVCA. `url` may be NULL. `authorities` is the PEM of who certifies its TLS server. */
void admin_put_peer(struct store *store, const struct cvc_party *cvca, const char *url,
		    struct view authorities);
void admin_remove_peer(struct store *store, const struct cvc_party *cvca);

/* A master list or a defect list. Its signature is not checked, so that it can be a faulty one. */
bool admin_publish_file(struct store *store, const char *path, struct error *error);

/* These two open the database themselves. */

/* Lets the server take the callback for a request that another process sends. */
bool admin_expect_callback(const char *folder, const struct message *request, struct error *error);

/* The listID of the black list before the newest. `id` stays empty if there is none. */
bool admin_previous_black_list(const char *folder, struct buffer *id, struct error *error);

#endif
