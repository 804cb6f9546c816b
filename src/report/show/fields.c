#include "report/show/fields.h"

#include <stdlib.h>

#include "base/json.h"
#include "base/memory.h"

enum {
	FIELD_LIMIT = 200,
	TEXT_LIMIT = 2000
};

void field_add(const struct described_file *file, const char *name, const char *format, ...)
{
	json_t *fields = json_object_get(file->entry, "fields");
	va_list arguments;

	if (json_array_size(fields) == FIELD_LIMIT) {
		problem_add(file, "only its first %d fields are shown", FIELD_LIMIT);
		return;
	}
	va_start(arguments, format);
	char *value = text_vformat(format, arguments);
	va_end(arguments);
	json_append(fields, memory_require(json_pack("{so so}", "name", json_text(name), "value",
						     json_text(value))));
	free(value);
}

void field_add_text(const struct described_file *file, const char *name, struct view text)
{
	char *clean = text_clean_bytes(view_head(text, TEXT_LIMIT));

	field_add(file, name, "%s%s", clean, text.size > TEXT_LIMIT ? "..." : "");
	free(clean);
}

void problem_add(const struct described_file *file, const char *format, ...)
{
	va_list arguments;

	if (json_object_get(file->entry, "problem"))
		return;
	va_start(arguments, format);
	char *problem = text_vformat(format, arguments);
	va_end(arguments);
	json_put(file->entry, "problem", json_text(problem));
	free(problem);
}

bool take_object(const struct described_file *file, struct view *list, struct tlv *object)
{
	enum tlv_status status = tlv_peek(*list, object);

	if (status == TLV_OK)
		return tlv_next(list, object);
	if (status == TLV_CUT_SHORT)
		problem_add(file,
			    "it is cut short: the object at offset %td has %zu of its %zu bytes",
			    list->at - file->content.at, object->value.size, object->length);
	else if (status != TLV_END)
		problem_add(file, "at offset %td: %s", list->at - file->content.at,
			    tlv_status_text(status));
	*list = NO_BYTES;
	return status == TLV_CUT_SHORT || status == TLV_INDEFINITE;
}
