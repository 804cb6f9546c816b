/* Serves a test PKI: its CVCA at /cvca, its DV at /dv and its control centre at /tcc. */
#ifndef SERVICE_SERVER_SERVER_H
#define SERVICE_SERVER_SERVER_H

#include "base/date.h"
#include "service/http/address.h"
#include "service/server/fault.h"

/* How a request that offers a callback is answered. */
enum answer_mode {
	ANSWER_AUTO,          /* as ANSWER_SYNTAX, but a foreign request is forwarded first */
	ANSWER_SYNTAX,        /* ok_syntax where the message has that code, then a callback */
	ANSWER_ACK,           /* ok_reception_ack, and even the parameters are checked later */
	ANSWER_SYNC,          /* never by callback */
	ANSWER_CALLBACK_ONLY, /* as ANSWER_AUTO, and a request that offers none is refused */
	ANSWER_MODE_COUNT
};

struct server_settings {
	const char *folder;
	struct listen_address address;
	bool insecure;
	enum answer_mode mode;
	enum server_fault fault;
	struct date date;  /* zero for the day of each request */
	bool schema_codes; /* keep to the codes that the CVCA's schema of version 1.0 has */
	unsigned stall_seconds;
	FILE *log; /* a line for each message; may be NULL */
};

struct server;

struct server *server_start(const struct server_settings *settings, struct error *error);
void server_stop(struct server *server);
struct label server_origin(const struct server *server);

#endif
