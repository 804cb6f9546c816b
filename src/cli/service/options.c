#include "cli/service/options.h"

#include "cli/cli.h"
#include "service/messages/soap.h"

enum {
	MOST_SECONDS = 7 * 24 * 3600
};

const struct cli_option option_date = { .name = "date",
					.value = "YYYY-MM-DD",
					.help = "take this day for today, for CV certificates" };
const struct cli_option option_host = {
	.name = "host",
	.value = "NAME",
	.help = "a name or address for the TLS certificate, besides loopback"
};
const struct cli_option option_tls = { .name = "tls",
				       .value = "DIR",
				       .help = "a folder with cert.pem, key.pem and ca.pem" };
const struct cli_option option_role = {
	.name = "role",
	.value = "cvca|dv|tcc",
	.help = "what the service is (default: the last word of its URL)"
};
const struct cli_option option_callback = {
	.name = "callback", .value = "URL", .help = "offer callbacks to this URL, and listen there"
};
const struct cli_option option_callback_address = {
	.name = "callback-on",
	.value = "ADDRESS",
	.help = "the address to listen on, if that URL has a name"
};
const struct cli_option option_timeout = {
	.name = "timeout",
	.value = "SECONDS",
	.help = "how long to wait for a response or a callback (default 30)"
};

bool cli_date(const struct arguments *arguments, struct date *date, struct error *error)
{
	const char *text = option_value(arguments, &option_date);

	return !text ||
	       (date_parse(text, date) && date_is_valid(*date) && date->year > 2000 &&
		date->year < 2096) ||
	       error_set(error, "--date %s: a date is YYYY-MM-DD, from 2001 to 2095", text);
}

bool cli_seconds(const struct arguments *arguments, const struct cli_option *option,
		 unsigned *seconds, struct error *error)
{
	const char *text = option_value(arguments, option);

	return !text || (text_parse_number(text, MOST_SECONDS, seconds) && *seconds > 0) ||
	       error_set(error, "--%s %s: give whole seconds, from 1 to %d", option->name, text,
			 MOST_SECONDS);
}

static bool read_role(const struct arguments *arguments, struct caller *caller, struct error *error)
{
	const char *name = option_value(arguments, &option_role);

	return service_role_from_name(name ? name : path_name(caller->url.path.text),
				      &caller->role) ||
	       error_set(error, "say with --role whether the service is a cvca, a dv or a tcc");
}

bool caller_open(const struct arguments *arguments, const char *url, struct caller *caller,
		 struct error *error)
{
	const char *tls = option_value(arguments, &option_tls);
	const char *callback = option_value(arguments, &option_callback);

	*caller = (struct caller){ .seconds = CLIENT_SECONDS, .client.url = url };
	soap_start();
	http_client_start();
	if (!url_parse(url, &caller->url, error) || !read_role(arguments, caller, error) ||
	    !cli_seconds(arguments, &option_timeout, &caller->seconds, error) ||
	    (tls && !credentials_read(tls, &caller->tls, error)))
		return false;
	if (caller->url.secure && !tls)
		return error_set(error, "https needs --tls DIR, such as a test PKI's clients/lab");
	struct http_client_settings settings = http_client_settings(&caller->tls, caller->seconds);
	caller->client.http = http_client_new(&settings);
	if (callback)
		caller->receiver =
			receiver_start(callback, option_value(arguments, &option_callback_address),
				       &caller->tls, error);
	return !callback || caller->receiver;
}

bool caller_start_trace(const struct arguments *arguments, struct caller *caller,
			struct error *error)
{
	const char *out = option_value(arguments, &option_out);

	if (out && folder_create(out, error))
		caller->client.trace = trace_create(out, error);
	return !out || caller->client.trace;
}

void caller_close(struct caller *caller)
{
	receiver_stop(caller->receiver);
	trace_close(caller->client.trace);
	http_client_free(caller->client.http);
	credentials_free(&caller->tls);
}
