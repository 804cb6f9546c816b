#include "api/host_transport.h"

#include "formats/iso7816/apdu.h"

enum {
	REPLY_SIZE_LIMIT = EXTENDED_LE_MAX + 2
};

struct emrtd_reply {
	struct buffer *bytes;
	enum transport_result result;
	struct error *error;
};

/* The first reason for the gravest result stands. */
static void give_up(struct emrtd_reply *reply, enum transport_result result, const char *reason)
{
	if (result <= reply->result)
		return;
	reply->result = result;
	error_set(reply->error, "%s", reason && *reason ? reason : "the transport failed");
}

void emrtd_reply_put(struct emrtd_reply *reply, const uint8_t *bytes, size_t size)
{
	if (size > REPLY_SIZE_LIMIT - reply->bytes->size)
		give_up(reply, TRANSPORT_FAILED, "the transport returned more than 65,538 bytes");
	else
		buffer_put(reply->bytes, (struct view){ bytes, size });
}

void emrtd_reply_fail(struct emrtd_reply *reply, const char *reason)
{
	give_up(reply, TRANSPORT_FAILED, reason);
}

void emrtd_reply_stop(struct emrtd_reply *reply, const char *reason)
{
	give_up(reply, TRANSPORT_LOST, reason);
}

static struct emrtd_reply reply_into(struct buffer *bytes, struct error *error)
{
	buffer_truncate(bytes, 0);
	return (struct emrtd_reply){ bytes, TRANSPORT_OK, error };
}

static enum transport_result host_exchange(void *self, struct view command, struct buffer *response,
					   struct error *error)
{
	const struct host_transport *host = self;
	struct emrtd_reply reply = reply_into(response, error);
	struct thread_locale *own = thread_locale_use(host->locale);

	host->exchange(host->context, command.at, command.size, &reply);
	thread_locale_use(own);
	return reply.result;
}

static enum transport_result host_power_cycle(void *self, struct buffer *atr, struct error *error)
{
	const struct host_transport *host = self;
	struct emrtd_reply reply = reply_into(atr, error);
	struct thread_locale *own = thread_locale_use(host->locale);

	host->power_cycle(host->context, &reply);
	thread_locale_use(own);
	return reply.result;
}

/* The context is the host's to close. */
static void host_close(void *self)
{
	(void)self;
}

struct transport host_transport_open(struct host_transport *host)
{
	static const struct transport_ops ops = { host_exchange, host_power_cycle, host_close };

	return (struct transport){ &ops, host, host->name };
}
