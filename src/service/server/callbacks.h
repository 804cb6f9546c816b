/* Acknowledged requests: kept on the disk, processed, and answered until the answer is taken. */
#ifndef SERVICE_SERVER_CALLBACKS_H
#define SERVICE_SERVER_CALLBACKS_H

#include "base/error.h"

struct server;
struct server_call;

/* Takes up what an earlier run has left, too. */
struct callbacks *callbacks_start(struct server *server, struct error *error);

/* The server's `stopping` is set before. */
void callbacks_stop(struct callbacks *callbacks);

/* Keeps the request, and its result if `processed`. False, with a note, if it is not kept. */
bool callbacks_enqueue(struct server_call *call, bool processed);

#endif
