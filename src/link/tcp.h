/* A chip emulator that listens on a TCP port and speaks vpcd's framing, without pcscd. */
#ifndef LINK_TCP_H
#define LINK_TCP_H

#include "link/transport.h"

struct tcp_address {
	char host[256]; /* without brackets */
	uint16_t port;
};

/* True if the name starts with "tcp:", whatever follows. */
bool tcp_is_named(const char *reader);

/* Takes "tcp:HOST:PORT", with an IPv6 address in brackets. */
bool tcp_parse(const char *reader, struct tcp_address *address, struct error *error);

/* True for "localhost" and for the numeric addresses of loopback. No name is looked up. */
bool tcp_is_loopback(const struct tcp_address *address);

/* The transport is called `reader`, and has no time limit of its own for an answer. */
bool tcp_open(const char *reader, unsigned pause_ms, struct transport *transport,
	      struct error *error);

#endif
