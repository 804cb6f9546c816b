#include "fuzz.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"

/* For the message about a broken invariant, or NULL. */
static const char *input_name;

const struct fuzz_target *fuzz_target_at(size_t index)
{
	static const struct fuzz_target targets[] = {
		{ "tlv", fuzz_tlv, SHAPE_TLV },        { "asn1", fuzz_asn1, SHAPE_TLV },
		{ "sm", fuzz_sm, SHAPE_TLV },          { "lds", fuzz_lds, SHAPE_TLV },
		{ "cvc", fuzz_cvc, SHAPE_TLV },        { "pki", fuzz_pki, SHAPE_TLV },
		{ "lists", fuzz_lists, SHAPE_TLV },    { "armor", fuzz_armor, SHAPE_BYTES },
		{ "trace", fuzz_trace, SHAPE_MARKUP }, { "terminal", fuzz_terminal, SHAPE_BYTES },
		{ "chip", fuzz_chip, SHAPE_BYTES },
#ifdef HAVE_SEALS
		{ "seal", fuzz_seal, SHAPE_BYTES },
#endif
#ifdef HAVE_SERVICES
		{ "soap", fuzz_soap, SHAPE_MARKUP },
#endif
	};

	return index < COUNT_OF(targets) ? &targets[index] : NULL;
}

const struct fuzz_target *fuzz_target_named(const char *name)
{
	for (size_t i = 0; fuzz_target_at(i); i++) {
		if (text_equal(fuzz_target_at(i)->name, name))
			return fuzz_target_at(i);
	}
	fatal("the target must be a folder of tests/fuzz/corpus, and part of this build");
}

void fuzz_run_file(const struct fuzz_target *target, const char *path)
{
	const size_t limit = 1 << 20;
	struct buffer content = { 0 };
	struct error error;

	input_name = path;
	fuzz_must(file_read(path, limit, &content, &error), &error);
	uint8_t *copy = fuzz_exact_copy(buffer_view(&content));
	target->run((struct view){ copy, content.size });
	free(copy);
	buffer_free(&content);
	input_name = NULL;
}

void fuzz_require(bool holds, const char *invariant)
{
	if (holds)
		return;
	fprintf(stderr, "%s: broken invariant: %s\n", input_name ? input_name : "input", invariant);
	abort();
}

bool fuzz_must(bool ok, const struct error *error)
{
	fuzz_require(ok, error->text);
	return ok;
}

bool fuzz_require_cause(bool ok, const struct error *error)
{
	fuzz_require(ok || error_is_set(error), "a refusal gives its cause");
	return ok;
}

void fuzz_require_inside(struct view part, struct view whole)
{
	uintptr_t offset = (uintptr_t)part.at - (uintptr_t)whole.at;

	fuzz_require(part.size == 0 || (offset <= whole.size && part.size <= whole.size - offset),
		     "a parser's views lie in its input");
}

FILE *fuzz_null_stream(void)
{
	static FILE *sink;

	if (!sink)
		sink = memory_require(fopen("/dev/null", "we"));
	return sink;
}

void fuzz_conclude(struct results *results)
{
	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];

		fuzz_require(result->verdict == VERDICT_PASS || (result->reason && *result->reason),
			     "every verdict but a pass has a reason");
		text_print_escaped(fuzz_null_stream(), result->reason ? result->reason : "",
				   &(const struct escapes){ .special = "" });
	}
	results_free(results);
}

size_t fuzz_take_number(struct view *input, size_t width)
{
	size_t number = 0;

	for (size_t i = 0; i < width; i++) {
		uint8_t byte = 0;

		view_take_byte(input, &byte);
		number = number << 8 | byte;
	}
	return number;
}

struct view fuzz_take_bytes(struct view *input)
{
	size_t size = fuzz_take_number(input, 2);
	struct view bytes = view_head(*input, size);

	*input = view_after(*input, size);
	return bytes;
}

uint8_t *fuzz_exact_copy(struct view bytes)
{
	uint8_t *copy = memory_require(malloc(bytes.size ? bytes.size : 1));

	if (bytes.size > 0)
		memcpy(copy, bytes.at, bytes.size);
	return copy;
}
