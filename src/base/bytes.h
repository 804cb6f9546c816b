/* The two byte types: a borrowed view to read from, and an owning buffer to write to. */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Parsers mark an absent element with `at == NULL`, which an empty element does not have. */
struct view {
	const uint8_t *at;
	size_t size;
};

#define VIEW_OF(array) ((struct view){ (array), sizeof(array) })
#define BYTES(...) VIEW_OF(((const uint8_t[]){ __VA_ARGS__ }))
#define NO_BYTES ((struct view){ NULL, 0 })

struct view view_of_text(const char *text);

/* These three clamp to what is there. */
struct view view_head(struct view whole, size_t count);
struct view view_after(struct view whole, size_t count);
struct view view_slice(struct view whole, size_t offset, size_t count);

/* These advance `from`, or return false and leave it alone. */
bool view_take(struct view *from, size_t count, struct view *part);
bool view_take_byte(struct view *from, uint8_t *byte);

/* Takes constant time for equal sizes, so that it can compare MACs. */
bool view_equal(struct view a, struct view b);

/* Dictionary order, as memcmp() gives it. Not for secrets. */
int view_compare(struct view a, struct view b);

bool view_starts_with(struct view whole, struct view prefix);

/* Where `part` first stands in `whole`. `offset` may be NULL. */
bool view_find(struct view whole, struct view part, size_t *offset);

bool view_is_zero(struct view bytes);
struct view view_strip_zeros(struct view number);

/* Reads a big-endian number. False if there are no bytes or it exceeds 32 bits. */
bool view_to_number(struct view bytes, uint32_t *number);

/* Starts zero-initialised. Its memory is wiped whenever it is given up, so it can hold keys. */
struct buffer {
	uint8_t *at;
	size_t size;
	size_t capacity;
};

struct view buffer_view(const struct buffer *buffer);

/* Makes room for `needed` bytes in all, so that growing to them copies nothing. */
void buffer_reserve(struct buffer *buffer, size_t needed);

/* Appends `count` zero bytes and returns the first, valid until the buffer changes again. */
uint8_t *buffer_extend(struct buffer *buffer, size_t count) __attribute__((returns_nonnull));

/* `bytes` must not point into `buffer`. */
void buffer_put(struct buffer *buffer, struct view bytes);
void buffer_set(struct buffer *buffer, struct view bytes);
void buffer_insert(struct buffer *buffer, size_t offset, struct view bytes);

void buffer_put_byte(struct buffer *buffer, uint8_t byte);

/* Big-endian in `width` bytes, or in as few as possible if `width` is 0. */
void buffer_put_number(struct buffer *buffer, size_t number, size_t width);

void buffer_truncate(struct buffer *buffer, size_t size);
void buffer_free(struct buffer *buffer);

#endif
