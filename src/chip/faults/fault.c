#include "chip/faults/fault.h"

#include <limits.h>
#include <string.h>

#include "base/memory.h"

extern const struct fault access_faults[];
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
	access_faults, sm_faults,    ca_faults,   key_faults,  cvc_faults,  trust_faults,
	ta_faults,     esign_faults, file_faults, pace_faults, data_faults,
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

bool fault_next_detection(const char **list, struct detection *detection)
{
	struct label word;

	if (!text_next_word(list, &word))
		return false;
	size_t length = strcspn(word.text, ":");
	bool is_whole = strchr(word.text, '_') != strrchr(word.text, '_');
	detection->case_id =
		label_format("%s%.*s", is_whole ? "" : "ISO7816_", (int)length, word.text);
	return text_parse_number(word.text + length + 1, UINT_MAX, &detection->step);
}
