#include "certset/request_folder.h"

#include "base/file.h"
#include "formats/cvc/cvc_request.h"

/* The key goes first: a request whose key is lost would use up its name. */
static bool save(const char *folder, const struct key *key, struct view request,
		 struct error *error)
{
	struct buffer encoded = { 0 };

	key_encode_private(key, &encoded);
	bool ok = folder_create(folder, error) &&
		  file_write(folder, "key.pkcs8", buffer_view(&encoded), WRITE_DURABLE, error) &&
		  file_write(folder, REQUEST_FILE, request, WRITE_DURABLE, error);
	buffer_free(&encoded);
	return ok;
}

bool request_folder_write(const struct request_order *order, const char *folder,
			  struct error *error)
{
	struct buffer request = { 0 };
	bool ok = cvc_request_make(view_of_text(order->holder), cvc_party_name(order->authority),
				   order->key, order->authority->scheme, &request, error) &&
		  (!order->signer || cvc_request_authenticate(&request, order->signer, error)) &&
		  save(folder, order->key, buffer_view(&request), error);

	buffer_free(&request);
	return ok;
}
