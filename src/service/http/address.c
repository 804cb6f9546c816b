#include "service/http/address.h"

#include <curl/curl.h>
#include <string.h>

#include "base/memory.h"

static bool set_address(const char *host, unsigned port, struct listen_address *address)
{
	size_t length = strlen(host);
	bool has_brackets = host[0] == '[' && host[length - 1] == ']';
	struct label number = label_format("%s", host);

	*address = (struct listen_address){ .host = number, .port = (uint16_t)port };
	if (has_brackets)
		number = label_format("%.*s", (int)length - 2, host + 1);
	else if (text_equal_any_case(host, "localhost"))
		number = label_format("127.0.0.1");
	return ip_address_parse(number.text, &address->ip) && address->ip.is_v6 == has_brackets;
}

bool listen_address_parse(const char *text, struct listen_address *address, struct error *error)
{
	const char *colon = strrchr(text, ':');
	struct label host =
		colon ? label_format("%.*s", (int)(colon - text), text) : label_format("127.0.0.1");
	unsigned port = 0;

	return (text_parse_number(colon ? colon + 1 : text, UINT16_MAX, &port) &&
		set_address(host.text, port, address)) ||
	       error_set(error, "%s: an address to listen on is like 127.0.0.1:8443 or [::1]:8443",
			 text);
}

bool listen_address_is_loopback(const struct listen_address *address)
{
	return ip_address_is_loopback(&address->ip);
}

/* Empty if the URL has no such part. */
static struct label part_of(CURLU *parsed, CURLUPart part)
{
	char *text = NULL;

	curl_url_get(parsed, part, &text, CURLU_DEFAULT_PORT);
	struct label label = label_format("%s", text ? text : "");
	curl_free(text);
	return label;
}

/* libcurl's own parser, so that what is checked here is where a request goes. */
bool url_parse(const char *text, struct url *url, struct error *error)
{
	CURLU *parsed = memory_require(curl_url());
	bool sound = curl_url_set(parsed, CURLUPART_URL, text, 0) == CURLUE_OK;
	struct label scheme = part_of(parsed, CURLUPART_SCHEME);
	struct listen_address address;
	unsigned port = 0;

	sound = sound && !part_of(parsed, CURLUPART_USER).text[0] &&
		!part_of(parsed, CURLUPART_PASSWORD).text[0] &&
		text_parse_number(part_of(parsed, CURLUPART_PORT).text, UINT16_MAX, &port);
	*url = (struct url){ text_equal(scheme.text, "https"), part_of(parsed, CURLUPART_HOST),
			     (uint16_t)port, part_of(parsed, CURLUPART_PATH) };
	curl_url_cleanup(parsed);
	if (!sound || (!url->secure && !text_equal(scheme.text, "http")))
		return error_set(error, "%s: not a URL of the form https://HOST:PORT/PATH", text);
	return url->secure ||
	       (set_address(url->host.text, port, &address) &&
		listen_address_is_loopback(&address)) ||
	       error_set(error, "%s: plain HTTP is for loopback only; use https", text);
}

bool url_same_origin(const struct url *a, const struct url *b)
{
	return a->secure == b->secure && a->port == b->port &&
	       text_equal_any_case(a->host.text, b->host.text);
}
