/* What a test PKI holds. Both run within a transaction. */
#ifndef SERVICE_TEST_PKI_STATUS_H
#define SERVICE_TEST_PKI_STATUS_H

#include "base/json.h"
#include "service/test_pki/store.h"

/* An array of objects for each kind of thing, and no secret. */
json_t *status_json(struct store *store);

/* Creates `folder`, with a subfolder for what each Send message has brought. */
bool status_save_received(struct store *store, const char *folder, struct error *error);

#endif
