/* The card's end of vsmartcard's virtual reader: puts any transport on a pcscd. */
#ifndef LINK_VPCD_H
#define LINK_VPCD_H

#include "link/transport.h"

enum {
	VPCD_DEFAULT_PORT = 35963
};

/* Connects to 127.0.0.1. Returns the socket, or -1. */
int vpcd_connect(uint16_t port, struct error *error);

/* Answers until the reader closes the connection, which is no error. Closes the socket. */
bool vpcd_serve(int connection, const struct transport *card, struct error *error);

#endif
