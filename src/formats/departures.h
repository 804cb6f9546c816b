/* What a lenient reader got past: each departure from a standard, as a sentence. */
#ifndef FORMATS_DEPARTURES_H
#define FORMATS_DEPARTURES_H

#include <stddef.h>

#include "base/error.h"

/* Starts zero-initialised. */
struct departures {
	char **each;
	size_t count;
};

/* A sentence that is there already is left out. With a NULL list, nothing happens. */
void departures_add(struct departures *departures, const char *format, ...) PRINTF_LIKE(2);
void departures_free(struct departures *departures);

#endif
