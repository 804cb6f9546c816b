/* The folder of a test PKI: its database, its X.509 credentials and its public certificates. */
#ifndef SERVICE_TEST_PKI_PKI_FOLDER_H
#define SERVICE_TEST_PKI_PKI_FOLDER_H

#include "formats/cvc/cvc_party.h"
#include "service/http/credentials.h"
#include "service/test_pki/registry.h"

#define TLS_AUTHORITY_FOLDER "tls/authority"
#define SERVER_FOLDER "tls/server"
#define LIST_SIGNER_FOLDER "signers/lists"
#define FIRST_CLIENT "lab"

/* `root` has its private key. `host` names the server besides loopback, and may be NULL. */
bool pki_folder_create(const char *folder, const struct cvc_party *root, const char *host,
		       struct error *error);

bool pki_folder_read(const char *folder, const char *subfolder, struct credentials *credentials,
		     struct error *error);

/*
 * Within a transaction: registers the client, and makes its TLS credentials in clients/NAME if it
 * is new and brings no certificate.
 */
bool pki_folder_register(const char *folder, struct store *store,
			 const struct registration *registration, const char *host,
			 struct error *error);

/* Within a transaction: what the CVCA and the DV hand out. An absent list is withdrawn. */
void pki_folder_publish(struct store *store, enum parameter list, struct view content);

#endif
