#include "link/tcp.h"

#include <errno.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/date.h"
#include "base/memory.h"
#include "base/text.h"
#include "link/socket.h"
#include "link/vpcd.h"

#define PREFIX "tcp:"
#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._"

enum {
	CONNECT_SECONDS = 10, /* for an address that does not answer at all */
	RETRY_SECONDS = 3,    /* for an emulator that is just starting, or starting again */
	RETRY_PAUSE_MS = 100,
	ATR_SIZE_MAX = 33, /* ISO/IEC 7816-3 */
};

struct emulator {
	char *name;
	struct addrinfo *addresses; /* looked up once, so that a run stays with one host */
	int connection;             /* or -1 */
	unsigned pause_ms;
};

bool tcp_is_named(const char *reader)
{
	return text_starts_any_case(view_of_text(reader), PREFIX);
}

static bool parse_host(const char *text, size_t length, struct tcp_address *address)
{
	bool in_brackets = length >= 2 && text[0] == '[' && text[length - 1] == ']';
	size_t size = in_brackets ? length - 2 : length;
	struct ip_address numeric;

	if (size == 0 || size >= sizeof(address->host))
		return false;
	memcpy(address->host, text + in_brackets, size);
	if (in_brackets)
		return ip_address_parse(address->host, &numeric) && numeric.is_v6;
	return strspn(address->host, NAME_CHARACTERS) == size;
}

bool tcp_parse(const char *reader, struct tcp_address *address, struct error *error)
{
	const char *host = tcp_is_named(reader) ? reader + strlen(PREFIX) : "";
	const char *colon = strrchr(host, ':');
	unsigned port = 0;

	*address = (struct tcp_address){ 0 };
	if (!colon || !parse_host(host, (size_t)(colon - host), address))
		return error_set(error,
				 "--reader %s: give tcp:HOST:PORT, such as tcp:127.0.0.1:35963 or "
				 "tcp:[::1]:35963",
				 reader);
	if (!text_parse_number(colon + 1, UINT16_MAX, &port) || port == 0)
		return error_set(error, "--reader %s: a port is a number from 1 to 65535", reader);
	address->port = (uint16_t)port;
	return true;
}

bool tcp_is_loopback(const struct tcp_address *address)
{
	struct ip_address numeric;

	return text_equal(address->host, "localhost") ||
	       (ip_address_parse(address->host, &numeric) && ip_address_is_loopback(&numeric));
}

static void hang_up(struct emulator *emulator)
{
	if (emulator->connection >= 0)
		close(emulator->connection);
	emulator->connection = -1;
}

/* Returns 0, or the cause as errno has it. */
static int connect_to(struct emulator *emulator, const struct addrinfo *address)
{
	const struct timeval limit = { .tv_sec = CONNECT_SECONDS };
	int connection = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

	emulator->connection = connection;
	if (connection >= 0 &&
	    setsockopt(connection, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit)) == 0 &&
	    connect(connection, address->ai_addr, address->ai_addrlen) == 0) {
		socket_send_at_once(connection);
		return 0;
	}
	int cause = errno == EINPROGRESS ? ETIMEDOUT : errno;
	hang_up(emulator);
	return cause;
}

static bool connect_with_retries(struct emulator *emulator, struct error *error)
{
	double end = clock_seconds() + RETRY_SECONDS;
	int cause = 0;

	hang_up(emulator);
	do {
		for (const struct addrinfo *each = emulator->addresses; each;
		     each = each->ai_next) {
			cause = connect_to(emulator, each);
			if (cause == 0)
				return true;
		}
		clock_sleep(RETRY_PAUSE_MS);
	} while (clock_seconds() < end);
	return error_set(error,
			 "no emulator listens there (%s); start it first, as with 'emrtdtest chip "
			 "serve DIR --listen'",
			 strerror(cause));
}

/* After a message too many, every answer would be taken for that to the next command. */
static bool is_in_step(const struct emulator *emulator, struct error *error)
{
	uint8_t byte = 0;

	return recv(emulator->connection, &byte, 1, MSG_PEEK | MSG_DONTWAIT) <= 0 ||
	       error_set(error, "the emulator sent bytes that nothing asked for; check that it "
				"speaks vpcd's framing, and answers no control but 04");
}

static bool send_control(const struct emulator *emulator, enum vpcd_control control)
{
	return vpcd_send(emulator->connection, BYTES((uint8_t)control));
}

/* TRANSPORT_FAILED means that the connection has ended. */
static enum transport_result cycle_once(const struct emulator *emulator, struct buffer *atr,
					struct error *error)
{
	if (!is_in_step(emulator, error))
		return TRANSPORT_LOST;
	send_control(emulator, VPCD_POWER_OFF); /* a failure shows again below */
	if (emulator->pause_ms > 0)
		clock_sleep(emulator->pause_ms);
	if (!send_control(emulator, VPCD_POWER_ON) || !send_control(emulator, VPCD_SEND_ATR) ||
	    !vpcd_receive(emulator->connection, atr))
		return TRANSPORT_FAILED;
	if (atr->size <= ATR_SIZE_MAX)
		return TRANSPORT_OK;
	error_set(error,
		  "the emulator gave %zu bytes as its ATR, which has at most %d; check that it "
		  "speaks vpcd's framing",
		  atr->size, ATR_SIZE_MAX);
	buffer_truncate(atr, 0);
	return TRANSPORT_LOST;
}

/* A connection that ends is a card that drops off the reader. */
static enum transport_result reconnect(struct emulator *emulator, struct buffer *atr,
				       struct error *error)
{
	enum transport_result result = TRANSPORT_FAILED;

	if (connect_with_retries(emulator, error))
		result = cycle_once(emulator, atr, error);
	if (result == TRANSPORT_LOST)
		return result;
	if (result == TRANSPORT_OK) {
		error_set(error, "the emulator closed the connection, and has taken a new one");
		return TRANSPORT_RETURNED;
	}
	error_set(error, "the emulator closed the connection, and serves no new one");
	return TRANSPORT_LOST;
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	enum transport_result result = cycle_once(self, atr, error);

	return result == TRANSPORT_FAILED ? reconnect(self, atr, error) : result;
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	struct emulator *emulator = self;

	/* One byte would be a control. */
	if (command.size < 2 || command.size > UINT16_MAX) {
		error_set(error, "vpcd's framing carries commands of 2 to 65535 bytes, not of %zu",
			  command.size);
		return TRANSPORT_FAILED;
	}
	if (!is_in_step(emulator, error))
		return TRANSPORT_LOST;
	if (vpcd_send(emulator->connection, command) &&
	    vpcd_receive(emulator->connection, response))
		return TRANSPORT_OK;
	enum transport_result result = reconnect(emulator, response, error);
	buffer_truncate(response, 0);
	return result;
}

static void close_emulator(void *self)
{
	struct emulator *emulator = self;

	/* Unpowered, so that the next program does not inherit a session. */
	if (emulator->connection >= 0)
		send_control(emulator, VPCD_POWER_OFF);
	hang_up(emulator);
	if (emulator->addresses)
		freeaddrinfo(emulator->addresses);
	free(emulator->name);
	free(emulator);
}

static bool look_up(const struct tcp_address *address, struct addrinfo **found, struct error *error)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	int code =
		getaddrinfo(address->host, label_format("%u", address->port).text, &hints, found);

	return code == 0 || error_set(error, "the host is not known (%s)", gai_strerror(code));
}

bool tcp_open(const char *reader, unsigned pause_ms, struct transport *transport,
	      struct error *error)
{
	static const struct transport_ops ops = { exchange, power_cycle, close_emulator };
	struct tcp_address address;

	if (!tcp_parse(reader, &address, error))
		return false;
	struct emulator *emulator = memory_alloc(1, sizeof(*emulator));
	*emulator = (struct emulator){ .name = text_copy(reader),
				       .connection = -1,
				       .pause_ms = pause_ms };
	if (!look_up(&address, &emulator->addresses, error) ||
	    !connect_with_retries(emulator, error)) {
		close_emulator(emulator);
		return error_locate(error, "%s", reader);
	}
	*transport = (struct transport){ .ops = &ops, .self = emulator, .name = emulator->name };
	return true;
}
