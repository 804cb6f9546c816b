#include "base/xml/xml_text.h"

#include <libxml/xmlstring.h>
#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "base/text.h"

#define WHITE_SPACE " \t\r\n"
#define DOS_END_MARK 0x1A

static size_t line_at_end(const struct buffer *text)
{
	size_t line = 1;

	for (size_t i = 0; i < text->size; i++)
		line += text->at[i] == '\n';
	return line;
}

/* Empty if there is none, or if it is one that Unicode's marks and rules tell better. */
static struct label declared_code_page(struct view source)
{
	struct label head = label_format("%.*s", (int)view_head(source, sizeof(head)).size,
					 (const char *)source.at);
	char *start = head.text + strspn(head.text, WHITE_SPACE);
	char name[41] = "";

	start[strcspn(start, ">")] = '\0';
	const char *field = strncmp(start, "<?xml", 5) == 0 ? strstr(start, "encoding") : NULL;
	if (!field || sscanf(field, "encoding = %*1[\"']%40[-A-Za-z0-9._]", name) != 1 ||
	    strncasecmp(name, "UTF", 3) == 0)
		name[0] = '\0';
	return label_format("%s", name);
}

static bool has_utf8_sequence(struct view text)
{
	for (size_t i = 0; i < text.size; i++) {
		int size = (int)view_slice(text, i, 4).size;

		if (text.at[i] >= 0xC2 && xmlGetUTF8Char(text.at + i, &size) >= 0)
			return true;
	}
	return false;
}

/* What an editor saves as "ANSI" still declares UTF-8. A file that is partly UTF-8 is damaged. */
static bool decode_unmarked(const char *path, struct view source, struct buffer *text,
			    struct error *error)
{
	if (encoding_convert("UTF-8", source, text))
		return true;
	size_t line = line_at_end(text);
	buffer_truncate(text, 0);
	if (has_utf8_sequence(source) || !encoding_convert("WINDOWS-1252", source, text))
		return error_set(error,
				 "%s:%zu: this line is not UTF-8, and the file is not Windows-1252 "
				 "either; save it as UTF-8",
				 path, line);
	text_print_line(stderr, "%s: %s:%zu: not UTF-8, so the file is read as Windows-1252",
			PACKAGE_NAME, path, line);
	return true;
}

/* XML wants the declaration first. Its one use was the encoding, so a late one is blanked. */
static void tidy_ends(struct buffer *text)
{
	while (text->size > 0 &&
	       (text->at[text->size - 1] == DOS_END_MARK || text->at[text->size - 1] == 0))
		buffer_truncate(text, text->size - 1);
	buffer_put_byte(text, 0);
	char *start = (char *)text->at + strspn((char *)text->at, WHITE_SPACE);
	const char *end = strncmp(start, "<?xml ", 6) == 0 ? strstr(start, "?>") : NULL;
	bool is_late = end && start != (char *)text->at;

	for (; is_late && start < end + 2; start++)
		*start = *start == '\n' ? '\n' : ' ';
	buffer_truncate(text, text->size - 1);
}

/* A web page indents with no-break spaces, also inside a tag. */
static void plain_indentation(struct buffer *text)
{
	bool indenting = true;

	for (size_t i = 0; i < text->size; i++) {
		if (indenting &&
		    view_starts_with(view_after(buffer_view(text), i), BYTES(0xC2, 0xA0)))
			memset(text->at + i, ' ', 2);
		indenting = text->at[i] == '\n' || (indenting && text->at[i] <= ' ');
	}
}

bool xml_decode_text(const char *path, struct view source, struct buffer *text, struct error *error)
{
	const char *wide = encoding_wide_form(source);
	struct label declared = declared_code_page(source); /* none behind a byte order mark */
	const char *known = wide ? wide : declared.text;
	struct buffer converted = { 0 };
	bool ok = true;

	if (!*known)
		ok = decode_unmarked(path, source, &converted, error);
	else if (!encoding_convert(known, source, &converted))
		ok = error_set(error,
			       "%s:%zu: this line cannot be read as %s; save the file as UTF-8",
			       path, line_at_end(&converted), known);
	encoding_to_utf8(buffer_view(&converted), text);
	plain_indentation(text);
	tidy_ends(text);
	buffer_free(&converted);
	return ok;
}
