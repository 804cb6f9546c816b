#include "service/http/client.h"

#include <curl/curl.h>
#include <stdlib.h>

#include "base/memory.h"
#include "service/http/address.h"

struct http_client {
	CURL *handle;
	struct curl_slist *soap_headers;
	struct credentials credentials;
	const atomic_bool *give_up;
	char cause[CURL_ERROR_SIZE];
};

struct download {
	struct buffer *body;
	size_t limit;
};

void http_client_start(void)
{
	if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
		fatal("libcurl does not start");
}

struct http_client_settings http_client_settings(const struct credentials *credentials,
						 unsigned seconds)
{
	return (struct http_client_settings){
		.certificate = buffer_view(&credentials->certificate),
		.key = buffer_view(&credentials->key),
		.authorities = buffer_view(&credentials->authorities),
		.seconds = seconds,
	};
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libcurl prescribes the type. */
static size_t collect(char *bytes, size_t size, size_t count, void *context)
{
	const struct download *download = context;

	if (size * count > download->limit - download->body->size)
		return 0;
	buffer_put(download->body, (struct view){ (const uint8_t *)bytes, size * count });
	return size * count;
}

static int check_given_up(void *context, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
			  curl_off_t sent)
{
	const struct http_client *client = context;

	(void)to_get, (void)got, (void)to_send, (void)sent;
	return client->give_up && *client->give_up;
}

/* libcurl borrows the copy in `kept`, which is wiped in the end. */
static void set_pem(CURL *handle, CURLoption option, struct view pem, struct buffer *kept)
{
	buffer_put(kept, pem);
	struct curl_blob blob = { kept->at, kept->size, CURL_BLOB_NOCOPY };

	if (pem.size > 0 && curl_easy_setopt(handle, option, &blob) != CURLE_OK)
		fatal("this libcurl takes no TLS credentials from memory");
}

struct http_client *http_client_new(const struct http_client_settings *settings)
{
	static const char *const headers[] = { "Content-Type: text/xml; charset=utf-8",
					       "SOAPAction: \"\"", "Expect:" };
	struct http_client *client = memory_alloc(1, sizeof(*client));
	struct credentials *kept = &client->credentials;
	CURL *handle = memory_require(curl_easy_init());

	client->handle = handle;
	client->give_up = settings->give_up;
	for (size_t i = 0; i < COUNT_OF(headers); i++)
		client->soap_headers =
			memory_require(curl_slist_append(client->soap_headers, headers[i]));
	curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, client->cause);
	curl_easy_setopt(handle, CURLOPT_USERAGENT, PACKAGE_NAME "/" PACKAGE_VERSION);
	curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
	curl_easy_setopt(handle, CURLOPT_FOLLOWLOCATION, 0L);
	/* If a reused connection dies, libcurl sends the request again and tells nobody. */
	curl_easy_setopt(handle, CURLOPT_FORBID_REUSE, 1L);
	curl_easy_setopt(handle, CURLOPT_PROXY, "");
	curl_easy_setopt(handle, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
	curl_easy_setopt(handle, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2);
	curl_easy_setopt(handle, CURLOPT_TIMEOUT, (long)settings->seconds);
	curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, collect);
	curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 0L);
	curl_easy_setopt(handle, CURLOPT_XFERINFOFUNCTION, check_given_up);
	curl_easy_setopt(handle, CURLOPT_XFERINFODATA, client);
	curl_easy_setopt(handle, CURLOPT_CAINFO, NULL);
	curl_easy_setopt(handle, CURLOPT_CAPATH, NULL);
	set_pem(handle, CURLOPT_CAINFO_BLOB, settings->authorities, &kept->authorities);
	set_pem(handle, CURLOPT_SSLCERT_BLOB, settings->certificate, &kept->certificate);
	set_pem(handle, CURLOPT_SSLKEY_BLOB, settings->key, &kept->key);
	return client;
}

void http_client_free(struct http_client *client)
{
	if (!client)
		return;
	curl_easy_cleanup(client->handle);
	curl_slist_free_all(client->soap_headers);
	credentials_free(&client->credentials);
	free(client);
}

static bool is_cut_off(CURLcode code)
{
	return code == CURLE_SSL_CONNECT_ERROR || code == CURLE_RECV_ERROR ||
	       code == CURLE_SEND_ERROR || code == CURLE_GOT_NOTHING;
}

bool http_exchange(struct http_client *client, const char *url, struct view soap, size_t limit,
		   struct http_reply *reply, struct error *error)
{
	struct download download = { &reply->body, limit };
	CURL *handle = client->handle;
	struct url checked;

	buffer_truncate(&reply->body, 0);
	reply->status = 0;
	reply->cut_off = false;
	if (!url_parse(url, &checked, error))
		return false;
	curl_easy_setopt(handle, CURLOPT_URL, url);
	curl_easy_setopt(handle, CURLOPT_WRITEDATA, &download);
	curl_easy_setopt(handle, CURLOPT_HTTPHEADER, soap.at ? client->soap_headers : NULL);
	curl_easy_setopt(handle, CURLOPT_POSTFIELDSIZE, (long)soap.size);
	curl_easy_setopt(handle, CURLOPT_POSTFIELDS, (const void *)soap.at);
	if (!soap.at)
		curl_easy_setopt(handle, CURLOPT_HTTPGET, 1L);
	CURLcode code = curl_easy_perform(handle);
	curl_easy_getinfo(handle, CURLINFO_RESPONSE_CODE, &reply->status);
	reply->cut_off = is_cut_off(code);
	if (code == CURLE_WRITE_ERROR)
		return error_set(error, "%s: the reply is larger than the limit of %zu MiB", url,
				 limit >> 20);
	return code == CURLE_OK ||
	       error_set(error, "%s: %s", url,
			 client->cause[0] ? client->cause : curl_easy_strerror(code));
}
