/* X.509 certificates of the test PKI, and the folders that hold one party's TLS credentials. */
#ifndef SERVICE_HTTP_CREDENTIALS_H
#define SERVICE_HTTP_CREDENTIALS_H

#include "base/date.h"
#include "formats/lists/signed_list.h"

/* All PEM, and all followed by a zero byte that their size does not count. */
struct credentials {
	struct buffer certificate; /* cert.pem */
	struct buffer key;         /* key.pem */
	struct buffer authorities; /* ca.pem: who may certify the other side */
};

/* The caller frees `credentials` in either case. */
bool credentials_read(const char *folder, struct credentials *credentials, struct error *error);
bool credentials_write(const char *folder, const struct credentials *credentials,
		       struct error *error);
void credentials_free(struct credentials *credentials);

struct list_signer credentials_as_signer(const struct credentials *credentials);

enum certificate_use {
	USE_AUTHORITY,
	USE_TLS, /* as client and as server, since callbacks swap the two */
	USE_MASTER_LISTS,
	USE_SIGNING,
};

struct certificate_order {
	enum certificate_use use;
	const char *country;
	const char *name;
	const char *host;                 /* a name or address besides loopback, or NULL */
	const struct credentials *issuer; /* NULL for a self-signed one */
};

/* Makes a key and a certificate for ten years. The issuer becomes the one authority. */
bool credentials_make(const struct certificate_order *order, struct credentials *made,
		      struct error *error);

/* Appends all certificates of a file as PEM. */
bool credentials_read_authorities(const char *path, struct buffer *pem, struct error *error);

#endif
