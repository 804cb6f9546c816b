#include "link/vpcd.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/date.h"
#include "base/file.h"
#include "formats/iso7816/status.h"
#include "link/socket.h"

enum {
	CONNECT_TRIES = 30,
	CONNECT_PAUSE_MS = 100
};

int vpcd_connect(uint16_t port, struct error *error)
{
	const struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(port),
		.sin_addr = { htonl(INADDR_LOOPBACK) },
	};

	/* A pcscd that was started a moment ago may not listen yet. */
	for (int tries = 0; tries < CONNECT_TRIES; tries++) {
		int connection = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

		if (connection >= 0 &&
		    connect(connection, (const struct sockaddr *)&address, sizeof(address)) == 0) {
			socket_send_at_once(connection);
			return connection;
		}
		error_set(error,
			  "no virtual reader on 127.0.0.1 port %u (%s); install vsmartcard-vpcd "
			  "and start pcscd",
			  port, strerror(errno));
		if (connection >= 0)
			close(connection);
		clock_sleep(CONNECT_PAUSE_MS);
	}
	return -1;
}

static bool receive_exactly(int connection, uint8_t *bytes, size_t size)
{
	const int yes = 1;

	for (size_t done = 0; done < size;) {
		/*
		 * vpcd writes length and payload apart; a delayed ACK would cost 40 ms each time.
		 */
		setsockopt(connection, IPPROTO_TCP, TCP_QUICKACK, &yes, sizeof(yes));
		ssize_t count = recv(connection, bytes + done, size - done, 0);
		if (count <= 0)
			return false;
		done += (size_t)count;
	}
	return true;
}

bool vpcd_receive(int connection, struct buffer *message)
{
	uint8_t length[2];
	uint32_t size = 0;

	buffer_truncate(message, 0);
	return receive_exactly(connection, length, sizeof(length)) &&
	       view_to_number(VIEW_OF(length), &size) &&
	       receive_exactly(connection, buffer_extend(message, size), size);
}

bool vpcd_send(int connection, struct view payload)
{
	struct buffer message = { 0 };

	buffer_put_number(&message, payload.size, 2);
	buffer_put(&message, payload);
	bool ok = file_write_all(connection, buffer_view(&message));
	buffer_free(&message);
	return ok;
}

/* A failure ends the next receive. */
static void send_response(int connection, struct buffer *response)
{
	if (response->size > UINT16_MAX) {
		buffer_truncate(response, 0);
		buffer_put_number(response, SW_WRONG_LENGTH, 2);
	}
	vpcd_send(connection, buffer_view(response));
}

bool vpcd_serve(int connection, const struct transport *card, struct error *error)
{
	struct buffer message = { 0 };
	struct buffer response = { 0 };
	struct buffer atr = { 0 };
	enum transport_result result = card->ops->power_cycle(card->self, &atr, error);

	while (result == TRANSPORT_OK && vpcd_receive(connection, &message)) {
		if (message.size != 1) {
			result = card->ops->exchange(card->self, buffer_view(&message), &response,
						     error);
			send_response(connection, &response);
		} else if (message.at[0] == VPCD_SEND_ATR) {
			vpcd_send(connection, buffer_view(&atr));
		} else { /* power off, power on or reset */
			result = card->ops->power_cycle(card->self, &atr, error);
		}
	}
	buffer_free(&atr);
	buffer_free(&response);
	buffer_free(&message);
	close(connection);
	return result == TRANSPORT_OK;
}

int vpcd_listen(uint16_t *port, struct error *error)
{
	const struct ip_address loopback = { .bytes = { IN_LOOPBACKNET, 0, 0, 1 } };
	int listener = socket_listen(&loopback, port, error);

	if (listener < 0)
		error_set(error,
			  "cannot listen on 127.0.0.1 port %u (%s); choose another with --port",
			  *port, error->text);
	return listener;
}

bool vpcd_serve_callers(int listener, const struct transport *card, struct error *error)
{
	bool ok = true;

	while (ok) {
		int connection = accept4(listener, NULL, NULL, SOCK_CLOEXEC);

		if (connection >= 0) {
			socket_send_at_once(connection);
			ok = vpcd_serve(connection, card, error);
		} else if (errno != EINTR && errno != ECONNABORTED) {
			ok = error_set(error, "cannot take a connection: %s", strerror(errno));
		}
	}
	close(listener);
	return false;
}
