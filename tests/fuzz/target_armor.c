/* LDIF, PEM, base64 and hex, in every text encoding that users save them in. */
#include <string.h>

#include "base/encoding.h"
#include "formats/x509/armor.h"
#include "fuzz.h"

void fuzz_armor(struct view input)
{
	struct armor armor = { 0 };
	struct buffer bytes = { 0 };
	struct error error = { "" };

	if (fuzz_require_cause(armor_decode(input, &armor, &error), &error))
		fuzz_require(armor.count > 0, "success gives an object");
	for (size_t i = 0; i < armor.count; i++) {
		const struct armor_object *object = &armor.objects[i];

		fuzz_require(object->der.size <= input.size, "decoding makes nothing larger");
		fuzz_require(object->line <= input.size, "an object starts on a line of the file");
		fuzz_require(memchr(object->country, 0, sizeof(object->country)) != NULL,
			     "the country is a string");
		buffer_set(&bytes, object->der);
	}
	armor_free(&armor);
	buffer_set(&bytes, input);
	encoding_unwrap(&bytes);
	buffer_free(&bytes);
}
