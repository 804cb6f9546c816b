/* HTTP requests: no redirect is followed, no proxy is used, and only the given CAs are trusted. */
#ifndef SERVICE_HTTP_CLIENT_H
#define SERVICE_HTTP_CLIENT_H

#include <stdatomic.h>

#include "service/http/credentials.h"

/* Sends each request once, on a connection of its own. It is for one thread at a time. */
struct http_client;

struct http_client_settings {
	/* These three are PEM, and are copied. The first two may be empty. */
	struct view certificate;
	struct view key;
	struct view authorities;
	unsigned seconds;           /* for one request */
	const atomic_bool *give_up; /* ends a request early; may be NULL */
};

struct http_reply {
	long status;
	struct buffer body;
	bool cut_off; /* if there is none: the other side was reached, and ended the connection */
};

/* Call it before a second thread uses the others. */
void http_client_start(void);

struct http_client_settings http_client_settings(const struct credentials *credentials,
						 unsigned seconds);
struct http_client *http_client_new(const struct http_client_settings *settings);
void http_client_free(struct http_client *client);

/* POSTs `soap`, or GETs if that is absent. False if no reply of at most `limit` bytes came. */
bool http_exchange(struct http_client *client, const char *url, struct view soap, size_t limit,
		   struct http_reply *reply, struct error *error);

#endif
