#include "report/audit/audit.h"

#include <stdlib.h>

#include "base/text.h"

enum {
	SENTENCE_LIMIT = 200
};

void audit_init(struct audit *audit, const char *folder)
{
	*audit = (struct audit){
		.folder = folder,
		.held = json_array(),
		.problems = json_array(),
		.unchecked = json_array(),
		.corrections = json_array(),
		.kept = json_array(),
	};
}

void audit_free(struct audit *audit)
{
	json_decref(audit->held);
	json_decref(audit->problems);
	json_decref(audit->unchecked);
	json_decref(audit->corrections);
	json_decref(audit->kept);
}

void audit_say(json_t *list, const char *format, ...)
{
	bool is_wanted = json_array_size(list) < SENTENCE_LIMIT;
	va_list arguments;

	va_start(arguments, format);
	char *text = text_vformat(format, arguments);
	va_end(arguments);
	json_t *sentence = json_text(text);
	for (size_t i = 0; is_wanted && i < json_array_size(list); i++)
		is_wanted = !json_equal(sentence, json_array_get(list, i));
	if (is_wanted)
		json_array_append(list, sentence);
	json_decref(sentence);
	free(text);
}
