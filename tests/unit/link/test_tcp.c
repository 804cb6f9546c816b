#include "suites.h"

#include "link/tcp.h"

/* Nothing here is looked up or connected to. */
static const struct {
	const char *reader;
	const char *host; /* NULL if it is refused */
	uint16_t port;
	bool is_loopback;
} names[] = {
	{ "tcp:127.0.0.1:35963", "127.0.0.1", 35963, true },
	{ "TCP:localhost:1", "localhost", 1, true },
	{ "tcp:[::1]:65535", "::1", 65535, true },
	{ "tcp:[2001:db8::1]:80", "2001:db8::1", 80, false },
	{ "tcp:localhost.invalid:80", "localhost.invalid", 80, false },
	{ .reader = "tcp:" },
	{ .reader = "tcp:35963" },
	{ .reader = "tcp::35963" },
	{ .reader = "tcp:localhost:" },
	{ .reader = "tcp:localhost:0" },
	{ .reader = "tcp:localhost:65536" },
	{ .reader = "tcp:localhost:http" },
	{ .reader = "tcp:::1:80" },
	{ .reader = "tcp:[::1]" },
	{ .reader = "tcp:[]:80" },
	{ .reader = "tcp:[127.0.0.1]:80" },
	{ .reader = "tcp://localhost:80" },
	{ .reader = "tcp:a b:80" },
};

START_TEST(a_name_has_a_host_and_a_port)
{
	struct tcp_address address;
	struct error error;

	ck_assert(tcp_is_named(names[_i].reader));
	ck_assert(tcp_parse(names[_i].reader, &address, &error) == (names[_i].host != NULL));
	if (!names[_i].host) {
		assert_contains(error.text, names[_i].reader);
		return;
	}
	ck_assert_str_eq(address.host, names[_i].host);
	ck_assert_uint_eq(address.port, names[_i].port);
	ck_assert(tcp_is_loopback(&address) == names[_i].is_loopback);
}
END_TEST

void add_tcp_tests(TCase *cases)
{
	add_test(cases, a_name_has_a_host_and_a_port, COUNT_OF(names));
}
