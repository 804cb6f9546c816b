/* Numeric IP addresses, and TCP sockets that listen. */
#ifndef LINK_SOCKET_H
#define LINK_SOCKET_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

struct ip_address {
	bool is_v6;
	uint8_t bytes[16]; /* the first four for IPv4 */
};

/* "127.0.0.1" or "::1". No name is looked up. */
bool ip_address_parse(const char *text, struct ip_address *address);
bool ip_address_is_loopback(const struct ip_address *address);

/* Port 0 is replaced with a free one. Returns the socket, or -1 with only the cause as error. */
int socket_listen(const struct ip_address *address, uint16_t *port, struct error *error);

/* Turns off the wait for more bytes to send, which would delay each short message. */
void socket_send_at_once(int connection);

/* Ends both directions, which wakes a thread that waits on the socket. It stays open. */
void socket_shut_down(int connection);

#endif
