/*
 * The framing of vsmartcard's virtual reader, and the card's end of it: puts any transport on a
 * pcscd, or on a port for link/tcp.h.
 */
#ifndef LINK_VPCD_H
#define LINK_VPCD_H

#include "link/transport.h"

enum {
	VPCD_DEFAULT_PORT = 35963
};

/* The messages of one byte. Only the last is answered. */
enum vpcd_control {
	VPCD_POWER_OFF = 0,
	VPCD_POWER_ON = 1,
	VPCD_SEND_ATR = 4,
};

/* A message is a length of two bytes and a payload. False once the connection has ended. */
bool vpcd_send(int connection, struct view payload);
bool vpcd_receive(int connection, struct buffer *message);

/* Connects to 127.0.0.1. Returns the socket, or -1. */
int vpcd_connect(uint16_t port, struct error *error);

/* Answers until the reader closes the connection, which is no error. Closes the socket. */
bool vpcd_serve(int connection, const struct transport *card, struct error *error);

/* Listens on 127.0.0.1. Port 0 is replaced with a free one. Returns the socket, or -1. */
int vpcd_listen(uint16_t *port, struct error *error);

/* Serves one connection after the other, and returns only with an error. Closes the socket. */
bool vpcd_serve_callers(int listener, const struct transport *card, struct error *error);

#endif
