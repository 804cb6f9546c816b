#include "link/glitch.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static const struct {
	const char *name;
	bool loses_power;   /* before the command */
	bool loses_command; /* the chip never sees it */
	uint16_t status;    /* what the reader says instead of the answer, or 0 */
	enum transport_result result;
} kinds[GLITCH_KIND_COUNT] = {
	[GLITCH_LOST_COMMAND] = { "lost-command", .loses_command = true, .status = 0x6F00 },
	[GLITCH_LOST_ANSWER] = { "lost-answer", .status = 0x6F00 },
	[GLITCH_LOST_COMMAND_6300] = { "lost-command-6300", .loses_command = true,
				       .status = 0x6300 },
	[GLITCH_LOST_ANSWER_6300] = { "lost-answer-6300", .status = 0x6300 },
	[GLITCH_POWER_LOSS] = { "power-loss", .loses_power = true },
	[GLITCH_CUT] = { .name = "cut" },
	[GLITCH_FLIP] = { .name = "flip" },
	[GLITCH_MUTE] = { "mute", .status = 0x6F01 },
	[GLITCH_READER_ERROR] = { "reader-error", .result = TRANSPORT_FAILED },
	[GLITCH_DROP] = { "drop", .loses_power = true, .loses_command = true,
			  .result = TRANSPORT_RETURNED },
};

struct glitching {
	struct transport inner;
	struct glitch_plan plan;
	unsigned apdus;
	uint64_t random;
};

const char *glitch_name(enum glitch_kind kind)
{
	return kinds[kind].name;
}

bool glitch_plan_add(struct glitch_plan *plan, const char *text, struct error *error)
{
	size_t length = strcspn(text, "@");
	struct label name = label_format("%.*s", (int)length, text);
	struct label names = { "" };
	unsigned apdu = 0;

	if (plan->count == GLITCHES_MAX)
		return error_set(error, "at most %d glitches can be named", GLITCHES_MAX);
	bool has_place =
		text[length] && text_parse_number(text + length + 1, UINT_MAX, &apdu) && apdu > 0;
	for (enum glitch_kind kind = 0; kind < GLITCH_KIND_COUNT; kind++) {
		if (has_place && text_equal(name.text, kinds[kind].name)) {
			plan->each[plan->count].kind = kind;
			plan->each[plan->count++].apdu = apdu;
			return true;
		}
		names = label_format("%s%s%s", names.text, kind ? ", " : "", kinds[kind].name);
	}
	return error_set(error, "write KIND@N for the Nth APDU, with one of these kinds: %s",
			 names.text);
}

/* Knuth's linear congruential generator, so that a seed means the same on every machine. */
static size_t draw(struct glitching *link, size_t bound)
{
	link->random = link->random * 6364136223846793005U + 1442695040888963407U;
	return (size_t)(link->random >> 33) % bound;
}

/* GLITCH_KIND_COUNT for none. */
static enum glitch_kind next_glitch(struct glitching *link)
{
	const struct glitch_plan *plan = &link->plan;
	bool strikes = plan->one_in > 0 && draw(link, plan->one_in) == 0;

	link->apdus++;
	for (size_t i = 0; i < plan->count; i++) {
		if (plan->each[i].apdu == link->apdus)
			return plan->each[i].kind;
	}
	return strikes ? (enum glitch_kind)draw(link, GLITCH_KIND_COUNT) : GLITCH_KIND_COUNT;
}

static void spoil(struct glitching *link, enum glitch_kind kind, struct buffer *response)
{
	if (kinds[kind].status) {
		buffer_truncate(response, 0);
		buffer_put_number(response, kinds[kind].status, 2);
	} else if (kind == GLITCH_CUT && response->size > 0) {
		buffer_truncate(response, draw(link, response->size));
	} else if (kind == GLITCH_FLIP && response->size > 0) {
		size_t bit = draw(link, response->size * CHAR_BIT);

		response->at[bit / CHAR_BIT] ^= (uint8_t)(1U << bit % CHAR_BIT);
	}
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	const struct transport *inner = &((struct glitching *)self)->inner;

	return inner->ops->power_cycle(inner->self, atr, error);
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	struct glitching *link = self;
	enum glitch_kind kind = next_glitch(link);
	enum transport_result result = TRANSPORT_OK;

	if (kind == GLITCH_KIND_COUNT)
		return link->inner.ops->exchange(link->inner.self, command, response, error);
	if (kinds[kind].loses_power)
		result = power_cycle(link, response, error);
	if (result == TRANSPORT_OK && !kinds[kind].loses_command)
		result = link->inner.ops->exchange(link->inner.self, command, response, error);
	if (result != TRANSPORT_OK)
		return result;
	spoil(link, kind, response);
	if (kinds[kind].result != TRANSPORT_OK)
		error_set(error, "the simulated link has the glitch %s", kinds[kind].name);
	return kinds[kind].result;
}

static void close_link(void *self)
{
	transport_close(&((struct glitching *)self)->inner);
	free(self);
}

struct transport glitch_transport(struct transport inner, const struct glitch_plan *plan)
{
	static const struct transport_ops ops = { exchange, power_cycle, close_link };
	struct glitching *link = memory_alloc(1, sizeof(*link));

	*link = (struct glitching){ .inner = inner, .plan = *plan, .random = plan->seed };
	/* Which byte is hit must differ from one place to the next, under the same seed. */
	for (size_t i = 0; i < plan->count; i++)
		link->random = link->random * 31 + plan->each[i].apdu;
	return (struct transport){ &ops, link, inner.name };
}
