/* The TLV walker, and the BER and DER readers on top of it, each held against the others. */
#include "base/der.h"
#include "fuzz.h"

static void check_rebuilt(const struct tlv *object, bool is_der)
{
	struct buffer rebuilt = { 0 };
	struct view value = NO_BYTES;

	tlv_put(&rebuilt, object->tag, object->value);
	fuzz_require(tlv_unwrap(buffer_view(&rebuilt), object->tag, &value) &&
			     view_equal(value, object->value),
		     "what the builder writes, the walker reads");
	fuzz_require(rebuilt.size == tlv_size(object->tag, object->value.size),
		     "the builder writes the size that it announces");
	fuzz_require(!is_der || view_equal(buffer_view(&rebuilt), object->whole),
		     "DER has one encoding");
	buffer_free(&rebuilt);
}

static void read_values(struct tlv object)
{
	struct buffer joined = { 0 };
	struct view whole = object.whole;
	uint32_t number = 0;

	fuzz_require(ber_octets(object, &joined).size <= object.value.size,
		     "joining pieces adds nothing");
	fuzz_require_inside(ber_bit_octets(object), object.value);
	fuzz_require(!ber_number(object, &number) || !tlv_integer_is_negative(object.value),
		     "a number is not negative");
	tlv_take_number(&whole, &number);
	fuzz_require_inside(der_first_unsorted(object.value).whole, object.value);
	buffer_free(&joined);
}

// NOLINTNEXTLINE(misc-no-recursion): `levels` bounds it
static void walk(struct view list, unsigned levels)
{
	struct tlv object;

	for (struct view rest = list; levels > 0 && ber_next(&rest, &object);) {
		fuzz_require(object.whole.size >= 2, "the walk advances");
		fuzz_require_inside(object.whole, list);
		fuzz_require_inside(object.value, object.whole);
		read_values(object);
		walk(object.value, levels - 1);
	}
}

void fuzz_tlv(struct view input)
{
	struct der_summary survey = der_summarise(input);
	bool is_der = !survey.encoding.what && !survey.too_deep;
	struct tlv object = { 0 };
	enum tlv_status status = tlv_peek(input, &object);

	fuzz_require_inside(survey.encoding.place, input);
	fuzz_require_inside(ber_first(input).value, input);
	fuzz_require(!survey.structure.what || survey.encoding.what, "what is not BER is not DER");
	fuzz_require(!is_der || (status == TLV_OK && object.whole.size == input.size),
		     "DER is one whole object");
	if (status == TLV_OK)
		check_rebuilt(&object, is_der);
	walk(input, 6);
}
