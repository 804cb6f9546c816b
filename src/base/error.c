#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool error_set(struct error *error, const char *format, ...)
{
	struct error composed; /* the arguments may point into `error` */
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(composed.text, sizeof(composed.text), format, arguments);
	va_end(arguments);
	*error = composed;
	return false;
}

bool error_locate(struct error *error, const char *format, ...)
{
	struct error place;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(place.text, sizeof(place.text), format, arguments);
	va_end(arguments);
	return error_set(error, "%s: %s", place.text, error->text);
}
