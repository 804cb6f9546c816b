/* Asks a terminal control centre for certificate chains and signatures (TR-03129, 4.3). */
#ifndef SERVICE_CENTRE_CLIENT_H
#define SERVICE_CENTRE_CLIENT_H

#include "base/bytes.h"
#include "base/error.h"

struct client;
struct credentials;

/* `url` must outlive the client. `tls` is empty for plain HTTP. */
struct client *centre_client_new(const char *url, const struct credentials *tls);
void centre_client_free(struct client *client);

/*
 * Without `digest`, appends the certificates that lead on from the trust point `key`. With it,
 * appends the signature by the terminal `key`.
 */
bool centre_client_ask(void *client, struct view key, struct view digest, struct buffer *answer,
		       struct error *error);

#endif
