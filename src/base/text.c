#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define WHITE_SPACE " \t\r\n"

struct label label_format(const char *format, ...)
{
	struct label label;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(label.text, sizeof(label.text), format, arguments);
	va_end(arguments);
	return label;
}

static void put_hex(struct buffer *out, uint8_t byte)
{
	static const uint8_t digits[] = "0123456789ABCDEF";

	buffer_put(out, BYTES(digits[byte >> 4], digits[byte & 15]));
}

static void put_escaped(struct buffer *out, uint8_t byte)
{
	buffer_put(out, view_of_text("\\x"));
	put_hex(out, byte);
}

static char *finish(struct buffer *text)
{
	buffer_put_byte(text, 0);
	return (char *)text->at;
}

struct label label_hex(struct view bytes)
{
	const size_t shown = 40;
	char *hex = text_hex(view_head(bytes, shown));
	struct label label = label_format("%s%s", hex, bytes.size > shown ? "..." : "");

	free(hex);
	return label;
}

struct label label_text(struct view bytes)
{
	struct buffer text = { 0 };

	for (size_t i = 0; i < bytes.size && i < sizeof(struct label); i++) {
		if (bytes.at[i] >= ' ' && bytes.at[i] <= '~')
			buffer_put_byte(&text, bytes.at[i]);
		else
			put_escaped(&text, bytes.at[i]);
	}
	struct label label = label_format("%s", finish(&text));
	buffer_free(&text);
	return label;
}

char *text_copy(const char *text)
{
	return memory_require(strdup(text));
}

char *text_vformat(const char *format, va_list arguments)
{
	char *text = NULL;

	return memory_require(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *text_format(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *text = text_vformat(format, arguments);
	va_end(arguments);
	return text;
}

char *text_hex(struct view bytes)
{
	struct buffer text = { 0 };

	for (size_t i = 0; i < bytes.size; i++)
		put_hex(&text, bytes.at[i]);
	return finish(&text);
}

/* The size of the printable UTF-8 character at the start of `text`, or 0 if there is none. */
static size_t printable_size(struct view text)
{
	static const uint32_t least[] = { 0, 0, 0xA0, 0x800, 0x10000 }; /* C1 controls end at 9F */
	uint8_t lead = text.at[0];
	size_t size = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
	uint32_t code = lead & (0x7FU >> size);

	if (lead < 0x80)
		return lead >= ' ' && lead <= '~';
	if (lead < 0xC0 || lead > 0xF4 || text.size < size)
		return 0;
	for (size_t i = 1; i < size; i++) {
		if ((text.at[i] & 0xC0) != 0x80)
			return 0;
		code = code << 6 | (text.at[i] & 0x3FU);
	}
	bool surrogate = code >= 0xD800 && code <= 0xDFFF;
	bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
	return code >= least[size] && code <= 0x10FFFF && !surrogate && !reorders ? size : 0;
}

char *text_clean(const char *text)
{
	struct buffer clean = { 0 };

	for (struct view rest = view_of_text(text); rest.size > 0;) {
		size_t size = printable_size(rest);

		if (size > 0)
			buffer_put(&clean, view_head(rest, size));
		else
			put_escaped(&clean, rest.at[0]);
		rest = view_after(rest, size ? size : 1);
	}
	return finish(&clean);
}

void text_print_line(FILE *out, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *line = text_vformat(format, arguments);
	va_end(arguments);
	char *clean = text_clean(line);
	fprintf(out, "%s\n", clean);
	free(clean);
	free(line);
}

bool text_equal(const char *a, const char *b)
{
	return a && b && strcmp(a, b) == 0;
}

bool text_parse_hex(const char *text, struct buffer *out)
{
	for (;; text += 2) {
		text += strspn(text, WHITE_SPACE ":");
		if (*text == '\0')
			return true;
		if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
			return false;
		const char pair[] = { text[0], text[1], '\0' };
		buffer_put_byte(out, (uint8_t)strtoul(pair, NULL, 16));
	}
}

bool text_parse_number(const char *text, unsigned maximum, unsigned *number)
{
	size_t digits = strspn(text, "0123456789");
	unsigned long long value = strtoull(text, NULL, 10);

	if (digits == 0 || text[digits] != '\0' || value > maximum)
		return false;
	*number = (unsigned)value;
	return true;
}

bool text_next_word(const char **list, struct label *word)
{
	const char *start = *list + strspn(*list, WHITE_SPACE);
	size_t length = strcspn(start, WHITE_SPACE);

	*word = label_format("%.*s", (int)length, start);
	*list = start + length;
	return length > 0;
}
