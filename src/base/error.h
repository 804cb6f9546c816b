/* How a function says why it failed: one sentence for the user, naming file, place and cause. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index)                                                                  \
	__attribute__((format(printf, (format_index), (format_index) + 1)))

struct error {
	char text[1024];
};

/* Both return false, so that a function can fail with `return error_set(...)`. */
bool error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* Puts a place and a colon in front of the present text. */
bool error_locate(struct error *error, const char *format, ...) PRINTF_LIKE(2);

static inline bool error_is_set(const struct error *error)
{
	return error->text[0] != '\0';
}

#endif
