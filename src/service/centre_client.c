#include "service/centre_client.h"

#include <stdlib.h>

#include "base/memory.h"
#include "service/client.h"

struct client *centre_client_new(const char *url, const struct credentials *tls)
{
	struct http_client_settings settings = http_client_settings(tls, CLIENT_SECONDS);
	struct client *client = memory_alloc(1, sizeof(*client));

	http_client_start();
	*client = (struct client){ .url = url, .http = http_client_new(&settings) };
	return client;
}

void centre_client_free(struct client *client)
{
	if (client)
		http_client_free(client->http);
	free(client);
}

bool centre_client_ask(void *client, struct view key, struct view digest, struct buffer *answer,
		       struct error *error)
{
	struct message request =
		message_request(digest.at ? GET_TA_SIGNATURE : GET_CERTIFICATE_CHAIN, SERVICE_TCC);
	struct message result;

	message_set(&request, digest.at ? KEY_CHR : KEY_CAR, key);
	message_set(&request, HASH_TBS, digest);
	bool ok = client_call(client, &request, &result, error) == CALL_ANSWERED &&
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
