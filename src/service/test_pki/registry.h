/* The clients of a test PKI, and what each may do. All of this runs within a transaction. */
#ifndef SERVICE_TEST_PKI_REGISTRY_H
#define SERVICE_TEST_PKI_REGISTRY_H

#include "service/messages/protocol.h"
#include "service/test_pki/store.h"

/* The client that everyone is under plain HTTP. */
#define ANONYMOUS_CLIENT "anonymous"

enum grant {
	GRANT_MESSAGE,  /* a pattern over ROLE/MESSAGE */
	GRANT_KEY,      /* a pattern over the holder references to request, or to sign with */
	GRANT_CALLBACK, /* an exact URL */
	GRANT_COUNT
};

/* What is absent stays as it was. */
struct registration {
	const char *name;
	struct view certificate;          /* DER */
	struct view callback_authorities; /* PEM; the default is the PKI's own TLS CA */
	const char *sector;
	struct {
		const char *const *values;
		size_t count;
	} grants[GRANT_COUNT];
};

bool registry_put(struct store *store, const struct registration *registration,
		  struct error *error);
bool registry_remove(struct store *store, const char *name, struct error *error);
bool registry_has(struct store *store, const char *name);

/* False unless a client is registered with this certificate. */
bool registry_identify(struct store *store, struct view certificate, struct label *name);

bool registry_allows(struct store *store, const char *client, enum grant grant, struct view value);
bool registry_allows_message(struct store *store, const char *client, enum service_role role,
			     enum operation operation);

#endif
