#include "support.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"

/* Held here so that LeakSanitizer reports only what the product loses. */
static void **kept;
static size_t kept_count;

static void *hold(void *allocation)
{
	kept = memory_grow(kept, kept_count, sizeof(*kept));
	kept[kept_count++] = allocation;
	return allocation;
}

struct view keep(struct view bytes)
{
	struct buffer copy = { 0 };

	buffer_put(&copy, bytes);
	return (struct view){ hold(copy.at), copy.size };
}

static struct view adopt(struct buffer *bytes)
{
	struct view copy = keep(buffer_view(bytes));

	buffer_free(bytes);
	return copy;
}

struct view hex(const char *text)
{
	struct buffer bytes = { 0 };

	ck_assert_msg(text_parse_hex(text, &bytes), "not hex: %s", text);
	return adopt(&bytes);
}

const char *framed(const char *prefix, struct view bytes, const char *suffix)
{
	return hold(text_format("%s%s%s", prefix, (char *)hold(text_hex(bytes)), suffix));
}

static const char *text_of(struct view bytes)
{
	return hold(text_format("%.*s", (int)bytes.size, (const char *)bytes.at));
}

struct view data_file(const char *name)
{
	struct buffer content = { 0 };
	struct error error;

	ck_assert_msg(file_read_in(getenv("EMRTD_TEST_DATA"), name, 1 << 20, &content, &error),
		      "%s", error.text);
	return adopt(&content);
}

struct view vector(const char *file, const char *name)
{
	const char *text = text_of(data_file(label_format("vectors/%s.txt", file).text));
	struct label start = label_format("\n%s = ", name);
	const char *line = strstr(text, start.text);

	ck_assert_msg(line != NULL, "%s has no %s", file, name);
	line += strlen(start.text);
	return hex(text_of(view_head(view_of_text(line), strcspn(line, " \n"))));
}

const char *vector_text(const char *file, const char *name)
{
	return text_of(vector(file, name));
}

void assert_bytes(struct view found, struct view wanted)
{
	ck_assert_msg(view_equal(found, wanted), "%.900s is not %.900s", framed("", found, ""),
		      framed("", wanted, ""));
}

void assert_contains(const char *text, const char *part)
{
	ck_assert_msg(text && strstr(text, part), "\"%s\" lacks \"%s\"", text ? text : "", part);
}

static void fill_from_script(void *self, uint8_t *bytes, size_t count)
{
	struct view part = NO_BYTES;

	ck_assert_msg(view_take(self, count, &part),
		      "more randomness was drawn than the script has");
	memcpy(bytes, part.at, part.size);
}

const struct entropy *scripted_entropy(struct view bytes)
{
	struct view *rest = hold(memory_alloc(1, sizeof(*rest)));
	struct entropy *entropy = hold(memory_alloc(1, sizeof(*entropy)));

	*rest = keep(bytes);
	*entropy = (struct entropy){ .fill = fill_from_script, .self = rest };
	return entropy;
}

uint32_t seeded_number(uint32_t bound)
{
	static uint64_t state = 9303;

	state = state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)(state >> 33) % bound;
}

static void fill_seeded(void *self, uint8_t *bytes, size_t count)
{
	(void)self;
	for (size_t i = 0; i < count; i++)
		bytes[i] = (uint8_t)seeded_number(256);
}

const struct entropy seeded_entropy = { .fill = fill_seeded };

struct fake_card {
	struct link link;
	void (*answer)(struct view command, struct buffer *response);
	const struct exchange *script;
	size_t left;
};

static enum transport_result fake_exchange(void *self, struct view command, struct buffer *response,
					   struct error *error)
{
	struct fake_card *card = self;

	(void)error;
	buffer_truncate(response, 0);
	if (card->answer) {
		card->answer(command, response);
		return TRANSPORT_OK;
	}
	ck_assert_msg(card->left > 0, "unexpected command %s", label_hex(command).text);
	if (card->script->command)
		assert_bytes(command, hex(card->script->command));
	buffer_put(response, hex(card->script->response));
	card->script++;
	card->left--;
	return TRANSPORT_OK;
}

static struct link *link_to(struct fake_card model)
{
	static const struct transport_ops ops = { .exchange = fake_exchange };
	struct fake_card *card = hold(memory_alloc(1, sizeof(*card)));

	*card = model;
	card->link.transport = (struct transport){ &ops, card, "fake card" };
	return &card->link;
}

struct link *scripted_link(const struct exchange *exchanges, size_t count)
{
	return link_to((struct fake_card){ .script = exchanges, .left = count });
}

struct link *function_link(void (*answer)(struct view command, struct buffer *response))
{
	return link_to((struct fake_card){ .answer = answer });
}
