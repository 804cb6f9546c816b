/* URLs and listening addresses, and which of them are loopback. No name is ever looked up. */
#ifndef SERVICE_HTTP_ADDRESS_H
#define SERVICE_HTTP_ADDRESS_H

#include "base/text.h"
#include "link/socket.h"

struct url {
	bool secure;
	struct label host; /* an IPv6 address keeps its brackets */
	uint16_t port;
	struct label path;
};

/* Takes https, and http to loopback only; no user name or password. */
bool url_parse(const char *text, struct url *url, struct error *error);
bool url_same_origin(const struct url *a, const struct url *b);

struct listen_address {
	struct ip_address ip;
	uint16_t port;
	struct label host;
};

/* "ADDRESS:PORT" or "PORT". The address is numeric or "localhost"; port 0 takes a free one. */
bool listen_address_parse(const char *text, struct listen_address *address, struct error *error);
bool listen_address_is_loopback(const struct listen_address *address);

#endif
