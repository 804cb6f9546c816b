/* The callbacks of a program that uses the library, as a transport. */
#ifndef API_HOST_TRANSPORT_H
#define API_HOST_TRANSPORT_H

#include "base/system/thread_locale.h"
#include "emrtd/transport.h"
#include "link/transport.h"

struct host_transport {
	char *name;
	emrtd_exchange_fn *exchange;
	emrtd_power_cycle_fn *power_cycle;
	void *context;
	struct thread_locale *locale; /* the host's, in which its callbacks run */
};

/* The result borrows `host`. */
struct transport host_transport_open(struct host_transport *host);

#endif
