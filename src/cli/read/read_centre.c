#include "cli/read/read_centre.h"

const struct cli_option option_tcc = {
	.name = "tcc",
	.value = "URL",
	.help = "do Terminal Authentication through this control centre"
};
const struct cli_option option_tcc_tls = {
	.name = "tls", .value = "DIR", .help = "cert.pem, key.pem and ca.pem for the control centre"
};

#ifdef HAVE_SERVICES

#include <stdlib.h>

#include "base/memory.h"
#include "service/client.h"
#include "service/http/address.h"

static bool ask(void *self, struct view key, struct view digest, struct buffer *answer,
		struct error *error)
{
	struct message request =
		message_request(digest.at ? GET_TA_SIGNATURE : GET_CERTIFICATE_CHAIN, SERVICE_TCC);
	struct message result;

	message_set(&request, digest.at ? KEY_CHR : KEY_CAR, key);
	message_set(&request, HASH_TBS, digest);
	bool ok = client_call(self, &request, &result, error) == CALL_ANSWERED &&
		  (code_is_ok(message_code(&result)) ||
		   error_set(error, "%s for %s", message_code_text(&result), label_text(key).text));
	if (ok)
		buffer_put(answer, message_bytes(&result, TA_SIGNATURE));
	for (size_t i = 0; ok && i < result.certificate_count; i++)
		buffer_put(answer, buffer_view(&result.certificates[i]));
	message_free(&result);
	message_free(&request);
	return ok;
}

bool read_centre_open(const struct arguments *arguments, struct control_centre *centre,
		      struct error *error)
{
	const char *location = option_value(arguments, &option_tcc);
	const char *folder = option_value(arguments, &option_tcc_tls);
	struct credentials tls = { 0 };
	struct url url;

	if (!location)
		return !folder || error_set(error, "--tls goes with --tcc");
	bool ok = url_parse(location, &url, error) &&
		  (folder ? credentials_read(folder, &tls, error)
			  : !url.secure || error_set(error, "--tcc by https needs --tls DIR"));
	if (ok) {
		struct http_client_settings settings = http_client_settings(&tls, CLIENT_SECONDS);
		struct client *client = memory_alloc(1, sizeof(*client));

		http_client_start();
		*client = (struct client){ .url = location, .http = http_client_new(&settings) };
		*centre = (struct control_centre){ .ask = ask, .self = client };
	}
	credentials_free(&tls);
	return ok;
}

void read_centre_close(struct control_centre *centre)
{
	struct client *client = centre->self;

	if (client)
		http_client_free(client->http);
	free(client);
}

#else

bool read_centre_open(const struct arguments *arguments, struct control_centre *centre,
		      struct error *error)
{
	(void)centre;
	return !option_value(arguments, &option_tcc) ||
	       error_set(error, "--tcc needs a build with services");
}

void read_centre_close(struct control_centre *centre)
{
	(void)centre;
}

#endif
