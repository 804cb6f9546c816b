#include "link/socket.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

union socket_address {
	struct sockaddr_in6 v6;
	struct sockaddr_in v4;
	struct sockaddr any;
};

bool ip_address_parse(const char *text, struct ip_address *address)
{
	*address = (struct ip_address){ .is_v6 = strchr(text, ':') != NULL };
	return inet_pton(address->is_v6 ? AF_INET6 : AF_INET, text, address->bytes) == 1;
}

bool ip_address_is_loopback(const struct ip_address *address)
{
	if (address->is_v6)
		return memcmp(address->bytes, &in6addr_loopback, sizeof(in6addr_loopback)) == 0;
	return address->bytes[0] == IN_LOOPBACKNET;
}

static union socket_address socket_address_of(const struct ip_address *address, uint16_t port)
{
	union socket_address made = { 0 };

	if (address->is_v6) {
		made.v6.sin6_family = AF_INET6;
		made.v6.sin6_port = htons(port);
		memcpy(&made.v6.sin6_addr, address->bytes, sizeof(made.v6.sin6_addr));
	} else {
		made.v4.sin_family = AF_INET;
		made.v4.sin_port = htons(port);
		memcpy(&made.v4.sin_addr, address->bytes, sizeof(made.v4.sin_addr));
	}
	return made;
}

int socket_listen(const struct ip_address *address, uint16_t *port, struct error *error)
{
	union socket_address own = socket_address_of(address, *port);
	socklen_t size = address->is_v6 ? sizeof(own.v6) : sizeof(own.v4);
	int listener = socket(own.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	const int yes = 1;

	if (listener >= 0 &&
	    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes)) == 0 &&
	    bind(listener, &own.any, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
	    getsockname(listener, &own.any, &size) == 0) {
		*port = ntohs(address->is_v6 ? own.v6.sin6_port : own.v4.sin_port);
		return listener;
	}
	error_set(error, "%s", strerror(errno));
	if (listener >= 0)
		close(listener);
	return -1;
}

void socket_send_at_once(int connection)
{
	const int yes = 1;

	setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof(yes));
}

void socket_shut_down(int connection)
{
	shutdown(connection, SHUT_RDWR);
}
