/* The options that several of the service commands have. */
#ifndef CLI_SERVICE_OPTIONS_H
#define CLI_SERVICE_OPTIONS_H

#include "cli/arguments.h"
#include "service/http/address.h"
#include "service/receiver.h"

extern const struct cli_option option_date, option_host, option_tls, option_role, option_callback,
	option_callback_address, option_timeout;

#define CALLER_OPTIONS                                                                             \
	&option_role, &option_tls, &option_timeout, &option_callback, &option_callback_address

/* Leaves `date` alone without --date. */
bool cli_date(const struct arguments *arguments, struct date *date, struct error *error);
bool cli_seconds(const struct arguments *arguments, const struct cli_option *option,
		 unsigned *seconds, struct error *error);

/* What a command needs to call a service, and to be called back. */
struct caller {
	struct url url;
	enum service_role role;
	struct credentials tls;
	unsigned seconds;
	struct client client;
	struct receiver *receiver; /* NULL without --callback */
};

/* Without --role, the URL's last word is the role. Call caller_close() in either case. */
bool caller_open(const struct arguments *arguments, const char *url, struct caller *caller,
		 struct error *error);

/* Creates the folder of --out, if that is given, and a trace in it. */
bool caller_start_trace(const struct arguments *arguments, struct caller *caller,
			struct error *error);
void caller_close(struct caller *caller);

#endif
