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

static void include_sentences(json_t *list, const json_t *inner, const char *name)
{
	for (size_t i = 0; i < json_array_size(inner); i++)
		audit_say(list, "%s: %s", name, json_string_value(json_array_get(inner, i)));
}

void audit_include(struct audit *audit, const struct audit *inner, const char *name)
{
	include_sentences(audit->held, inner->held, name);
	include_sentences(audit->problems, inner->problems, name);
	include_sentences(audit->unchecked, inner->unchecked, name);
	for (size_t i = 0; i < json_array_size(inner->kept); i++)
		audit_say(audit->kept, "%s", json_string_value(json_array_get(inner->kept, i)));
	for (size_t i = 0; i < json_array_size(inner->corrections); i++) {
		json_t *correction = json_copy(json_array_get(inner->corrections, i));

		json_put(correction, "folder", json_text(name));
		json_append(audit->corrections, correction);
	}
	audit->is_replayed &= inner->is_replayed;
}
