#include <limits.h>
#include <string.h>

#include "chip/faults/fault_list.h"

const struct fault_info *fault_info(enum fault fault)
{
	if (fault >= FIRST_FILE_FAULT)
		return file_fault_info(fault - FIRST_FILE_FAULT);
	if (fault >= FIRST_ESIGN_FAULT)
		return &esign_faults[fault - FIRST_ESIGN_FAULT];
	return fault == FAULT_NONE ? NULL : &behaviour_faults[fault];
}

bool fault_from_name(const char *name, enum fault *fault)
{
	for (*fault = FAULT_NONE + 1; fault_info(*fault); (*fault)++) {
		if (text_equal(name, fault_info(*fault)->name))
			return true;
	}
	return false;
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
