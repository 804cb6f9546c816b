#include "chip/faults/fault.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

extern const struct fault access_faults[];
extern const struct fault bac_faults[];
extern const struct fault sm_faults[];
extern const struct fault ca_faults[];
extern const struct fault key_faults[];
extern const struct fault cvc_faults[];
extern const struct fault trust_faults[];
extern const struct fault ta_faults[];
extern const struct fault esign_faults[];
extern const struct fault file_faults[];
extern const struct fault pace_faults[];
extern const struct fault data_faults[];

static const struct fault *const tables[] = {
	access_faults, bac_faults, sm_faults,    ca_faults,   key_faults,  cvc_faults,
	trust_faults,  ta_faults,  esign_faults, file_faults, pace_faults, data_faults,
};

const struct fault *fault_at(size_t index)
{
	for (size_t i = 0; i < COUNT_OF(tables); i++) {
		for (const struct fault *fault = tables[i]; fault->name; fault++, index--) {
			if (index == 0)
				return fault;
		}
	}
	return NULL;
}

const struct fault *fault_by_name(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(tables); i++) {
		for (const struct fault *fault = tables[i]; fault->name; fault++) {
			if (text_equal(name, fault->name))
				return fault;
		}
	}
	return NULL;
}

static struct label whole_id(const char *id)
{
	static const char doc9303[] = "9303_";

	if (strncmp(id, doc9303, strlen(doc9303)) == 0)
		return label_format("DOC9303_ISO7816_%s", id + strlen(doc9303));
	return label_format("%s%s", strchr(id, '_') == strrchr(id, '_') ? "ISO7816_" : "", id);
}

/* Turns a range such as "B_1-18" into its next id. True if more are to come. */
static bool take_from_range(struct label *id, unsigned *taken)
{
	char *first = strrchr(id->text, '_');
	const char *last = first ? strchr(first, '-') : NULL;

	if (!last)
		return false;
	unsigned long number = strtoul(first + 1, NULL, 10) + *taken;
	bool goes_on = number < strtoul(last + 1, NULL, 10);
	*first = 0;
	*id = label_format("%s_%lu", id->text, number);
	*taken = goes_on ? *taken + 1 : 0;
	return goes_on;
}

bool fault_next_detection(const char **list, struct detection *detection)
{
	const char *rest = *list;
	struct label word;

	if (!text_next_word(&rest, &word))
		return false;
	size_t length = strcspn(word.text, ":");
	struct label id = label_format("%.*s", (int)length, word.text);
	if (!take_from_range(&id, &detection->taken))
		*list = rest;
	detection->case_id = whole_id(id.text);
	return text_parse_number(word.text + length + 1, UINT_MAX, &detection->step);
}
