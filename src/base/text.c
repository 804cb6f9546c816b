#include "base/text.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

static void spell_hex(uint8_t byte, uint8_t *pair)
{
	static const uint8_t digits[] = "0123456789ABCDEF";

	pair[0] = digits[byte >> 4];
	pair[1] = digits[byte & 15];
}

static void put_escaped(struct buffer *out, uint8_t byte)
{
	buffer_put(out, view_of_text("\\x"));
	spell_hex(byte, buffer_extend(out, 2));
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
	uint8_t *text = memory_alloc(2 * bytes.size + 1, 1);

	for (size_t i = 0; i < bytes.size; i++)
		spell_hex(bytes.at[i], text + 2 * i);
	return (char *)text;
}

void text_put_decimal(struct buffer *out, size_t number)
{
	size_t count = 1;

	for (size_t rest = number / 10; rest > 0; rest /= 10)
		count++;
	for (uint8_t *digits = buffer_extend(out, count); count > 0; number /= 10)
		digits[--count] = (uint8_t)('0' + number % 10);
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
	bool not_in_xml = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
	bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
	return code >= least[size] && code <= 0x10FFFF && !not_in_xml && !reorders ? size : 0;
}

static struct view printable_start(struct view text)
{
	size_t end = 0;

	for (size_t size = 1; size > 0 && end < text.size; end += size) {
		bool plain = text.at[end] >= ' ' && text.at[end] <= '~';

		size = plain ? 1 : printable_size(view_after(text, end));
	}
	return view_head(text, end);
}

char *text_clean_bytes(struct view bytes)
{
	struct buffer clean = { 0 };

	while (bytes.size > 0) {
		struct view sound = printable_start(bytes);

		buffer_put(&clean, sound);
		if (sound.size < bytes.size)
			put_escaped(&clean, bytes.at[sound.size]);
		bytes = view_after(bytes, sound.size + 1);
	}
	return finish(&clean);
}

char *text_clean(const char *text)
{
	return text_clean_bytes(view_of_text(text));
}

void text_print_escaped(FILE *out, const char *text, const struct escapes *escapes)
{
	struct view bytes = view_of_text(text);
	char *clean = printable_start(bytes).size == bytes.size ? NULL : text_clean(text);

	for (const char *rest = clean ? clean : text; *rest;) {
		size_t length = strcspn(rest, escapes->special);

		fwrite(rest, 1, length, out);
		rest += length;
		if (*rest)
			fputs(escapes->spelling[strchr(escapes->special, *rest++) -
						escapes->special],
			      out);
	}
	free(clean);
}

void text_print_hex(FILE *out, struct view bytes)
{
	char *hex = text_hex(bytes);

	fputs(hex, out);
	free(hex);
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

bool text_equal_any_case(const char *a, const char *b)
{
	return strcasecmp(a, b) == 0;
}

bool text_starts_any_case(struct view text, const char *prefix)
{
	size_t length = strlen(prefix);

	return length == 0 ||
	       (text.size >= length && strncasecmp((const char *)text.at, prefix, length) == 0);
}

bool text_matches(const char *text, const char *pattern, enum pattern_syntax syntax)
{
	static const int flags[] = {
		[PATTERN_SHELL] = 0,
		[PATTERN_ANY_CASE] = FNM_CASEFOLD,
		[PATTERN_EXTENDED] = FNM_CASEFOLD | FNM_EXTMATCH,
	};

	return fnmatch(pattern, text, flags[syntax]) == 0;
}

char *text_cut(char **rest, const char *separators)
{
	return strsep(rest, separators);
}

bool text_equal(const char *a, const char *b)
{
	return a && b && strcmp(a, b) == 0;
}

/* Negative for any other character. */
static int hex_value(char digit)
{
	if (digit >= '0' && digit <= '9')
		return digit - '0';
	int letter = digit | 0x20;
	return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

bool text_parse_hex(const char *text, struct buffer *out)
{
	size_t start = out->size;
	uint8_t *bytes = buffer_extend(out, strlen(text) / 2);
	size_t count = 0;

	while (*text) {
		if (hex_value(text[0]) >= 0 && hex_value(text[1]) >= 0) {
			bytes[count++] = (uint8_t)(hex_value(text[0]) * 16 + hex_value(text[1]));
			text += 2;
		} else if (strchr(WHITE_SPACE ":", *text)) {
			text++;
		} else {
			break;
		}
	}
	buffer_truncate(out, start + count);
	return *text == '\0';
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
