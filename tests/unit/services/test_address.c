/* These judge text only: no socket is opened, and no name looked up. */
#include "service/http/server.h"
#include "suites.h"

static const struct {
	const char *text;
	bool allowed;
} urls[] = {
	{ "https://pki.example/dv", true },
	{ "http://127.0.0.1:8080/dv", true },
	{ "http://LOCALHOST/dv", true },
	{ "http://[::1]:8080/dv", true },
	{ "http://pki.example/dv", false },
	{ "http://192.0.2.1/dv", false },
	{ "http://127.0.0.1.example/dv", false },
	{ "http://127.0.0.1@pki.example/dv", false },
	{ "http://[2001:db8::1]/dv", false },
	{ "https://name:secret@pki.example/dv", false },
	{ "file:///dv", false },
	{ "127.0.0.1/dv", false },
};

START_TEST(plain_http_goes_to_loopback_only)
{
	struct error error;
	struct url url;

	ck_assert_msg(url_parse(urls[_i].text, &url, &error) == urls[_i].allowed, "%s",
		      urls[_i].text);
}
END_TEST

static const struct {
	const char *text;
	bool loopback;
} addresses[] = {
	{ "8443", true },          { "localhost:1", true }, { "127.1.2.3:0", true },
	{ "[::1]:0", true },       { "0.0.0.0:80", false }, { "[::]:80", false },
	{ "192.0.2.1:80", false },
};

START_TEST(plain_http_is_served_on_loopback_only)
{
	const struct credentials some = { 0 };
	struct http_server_settings settings = { 0 };
	struct error error;

	ck_assert(listen_address_parse(addresses[_i].text, &settings.address, &error));
	ck_assert(http_server_check(&settings, &error) == addresses[_i].loopback);
	settings.credentials = &some;
	ck_assert(http_server_check(&settings, &error));
}
END_TEST

static const char *const malformed[] = { "",     ":",     ":80", "127.0.0.1", "127.0.0.1:65536",
					 "[:80", "::1:80" };

START_TEST(a_malformed_address_is_refused)
{
	struct listen_address address;
	struct error error;

	ck_assert(!listen_address_parse(malformed[_i], &address, &error));
}
END_TEST

void add_address_tests(TCase *cases)
{
	add_test(cases, plain_http_goes_to_loopback_only, COUNT_OF(urls));
	add_test(cases, plain_http_is_served_on_loopback_only, COUNT_OF(addresses));
	add_test(cases, a_malformed_address_is_refused, COUNT_OF(malformed));
}
