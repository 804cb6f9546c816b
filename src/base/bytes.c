#include "base/bytes.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#ifdef EMRTD_FUZZING
#include <sanitizer/asan_interface.h>
#endif

struct view view_of_text(const char *text)
{
	return (struct view){ (const uint8_t *)text, strlen(text) };
}

struct view view_head(struct view whole, size_t count)
{
	return (struct view){ whole.at, count < whole.size ? count : whole.size };
}

struct view view_after(struct view whole, size_t count)
{
	size_t skipped = view_head(whole, count).size;

	return skipped ? (struct view){ whole.at + skipped, whole.size - skipped } : whole;
}

struct view view_slice(struct view whole, size_t offset, size_t count)
{
	return view_head(view_after(whole, offset), count);
}

bool view_take(struct view *from, size_t count, struct view *part)
{
	if (from->size < count)
		return false;
	*part = view_head(*from, count);
	*from = view_after(*from, count);
	return true;
}

bool view_take_byte(struct view *from, uint8_t *byte)
{
	if (from->size == 0)
		return false;
	*byte = from->at[0];
	*from = view_after(*from, 1);
	return true;
}

bool view_equal(struct view a, struct view b)
{
	unsigned difference = 0;

	if (a.size != b.size)
		return false;
	for (size_t i = 0; i < a.size; i++)
		difference |= (unsigned)(a.at[i] ^ b.at[i]);
	return difference == 0;
}

int view_compare(struct view a, struct view b)
{
	size_t common = a.size < b.size ? a.size : b.size;
	int order = common > 0 ? memcmp(a.at, b.at, common) : 0;

	return order != 0 ? order : (a.size > b.size) - (a.size < b.size);
}

bool view_starts_with(struct view whole, struct view prefix)
{
	return view_equal(view_head(whole, prefix.size), prefix);
}

bool view_find(struct view whole, struct view part, size_t *offset)
{
	const uint8_t *found = NULL;

	if (whole.at && part.at)
		found = memmem(whole.at, whole.size, part.at, part.size);
	if (found && offset)
		*offset = (size_t)(found - whole.at);
	return found != NULL;
}

bool view_is_zero(struct view bytes)
{
	return view_strip_zeros(bytes).size == 0;
}

struct view view_strip_zeros(struct view number)
{
	while (number.size > 0 && number.at[0] == 0)
		number = view_after(number, 1);
	return number;
}

bool view_to_number(struct view bytes, uint32_t *number)
{
	struct view digits = view_strip_zeros(bytes);

	if (bytes.size == 0 || digits.size > sizeof(*number))
		return false;
	*number = 0;
	for (size_t i = 0; i < digits.size; i++)
		*number = *number << 8 | digits.at[i];
	return true;
}

struct view buffer_view(const struct buffer *buffer)
{
	return (struct view){ buffer->at, buffer->size };
}

/* So that a fuzzer sees a read beyond a buffer's size that stays within its capacity. */
static void mark_spare(const uint8_t *at, size_t count, bool is_spare)
{
#ifdef EMRTD_FUZZING
	(is_spare ? __asan_poison_memory_region : __asan_unpoison_memory_region)(at, count);
#else
	(void)at, (void)count, (void)is_spare;
#endif
}

/* Not realloc(), which would leave a copy of the content behind. */
void buffer_reserve(struct buffer *buffer, size_t needed)
{
	struct buffer old = *buffer;

	if (old.at && needed <= old.capacity)
		return;
	buffer->capacity = needed + needed / 2 + 64;
	buffer->at = memory_require(malloc(buffer->capacity));
	if (old.at)
		memcpy(buffer->at, old.at, old.size);
	mark_spare(buffer->at + old.size, buffer->capacity - old.size, true);
	buffer_free(&old);
}

/* The caller fills the added bytes. */
static uint8_t *make_room(struct buffer *buffer, size_t count)
{
	if (count > SIZE_MAX / 4 - buffer->size)
		fatal("out of memory");
	if (!buffer->at || buffer->size + count > buffer->capacity)
		buffer_reserve(buffer, buffer->size + count);
	uint8_t *added = buffer->at + buffer->size;
	mark_spare(added, count, false);
	buffer->size += count;
	return added;
}

uint8_t *buffer_extend(struct buffer *buffer, size_t count)
{
	return memset(make_room(buffer, count), 0, count);
}

void buffer_put(struct buffer *buffer, struct view bytes)
{
	uint8_t *added = make_room(buffer, bytes.size);

	if (bytes.size > 0)
		memcpy(added, bytes.at, bytes.size);
}

void buffer_set(struct buffer *buffer, struct view bytes)
{
	buffer_truncate(buffer, 0);
	buffer_put(buffer, bytes);
}

void buffer_insert(struct buffer *buffer, size_t offset, struct view bytes)
{
	size_t moved = buffer->size - offset;
	uint8_t *gap = buffer_extend(buffer, bytes.size) - moved;

	memmove(gap + bytes.size, gap, moved);
	if (bytes.size > 0)
		memcpy(gap, bytes.at, bytes.size);
}

void buffer_put_byte(struct buffer *buffer, uint8_t byte)
{
	*make_room(buffer, 1) = byte;
}

void buffer_put_number(struct buffer *buffer, size_t number, size_t width)
{
	if (width == 0) {
		width = 1;
		for (size_t rest = number >> 8; rest > 0; rest >>= 8)
			width++;
	}
	uint8_t *digits = buffer_extend(buffer, width);
	for (size_t i = width; i > 0; i--, number >>= 8)
		digits[i - 1] = (uint8_t)number;
}

void buffer_truncate(struct buffer *buffer, size_t size)
{
	if (size >= buffer->size)
		return;
	memory_wipe(buffer->at + size, buffer->size - size);
	/* The first wiped byte stays readable: some callers keep it as the end of a string. */
	mark_spare(buffer->at + size + 1, buffer->size - size - 1, true);
	buffer->size = size;
}

void buffer_free(struct buffer *buffer)
{
	memory_wipe(buffer->at, buffer->size);
	free(buffer->at);
	*buffer = (struct buffer){ 0 };
}
