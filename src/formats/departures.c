#include "formats/departures.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

void departures_add(struct departures *departures, const char *format, ...)
{
	va_list arguments;

	if (!departures)
		return;
	va_start(arguments, format);
	char *sentence = text_vformat(format, arguments);
	va_end(arguments);
	for (size_t i = 0; i < departures->count; i++) {
		if (text_equal(departures->each[i], sentence)) {
			free(sentence);
			return;
		}
	}
	departures->each = memory_grow(departures->each, departures->count, sizeof(char *));
	departures->each[departures->count++] = sentence;
}

void departures_free(struct departures *departures)
{
	for (size_t i = 0; i < departures->count; i++)
		free(departures->each[i]);
	free(departures->each);
	*departures = (struct departures){ 0 };
}
