#include "runner/shell/syntax.h"

#include <ctype.h>
#include <string.h>

#include "formats/iso7816/apdu.h"

#define SPACES " \t"
#define HEX_DIGITS "0123456789ABCDEFabcdef"
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"

enum {
	HEADER_DIGITS = 8
};

static struct view trim(struct view line)
{
	while (line.size > 0 && isspace(line.at[0]))
		line = view_after(line, 1);
	while (line.size > 0 && isspace(line.at[line.size - 1]))
		line.size--;
	return line;
}

bool syntax_is_comment(struct view line)
{
	size_t end = 0;

	line = trim(line);
	return view_starts_with(line, BYTES('#')) ||
	       (view_starts_with(line, view_of_text("<!--")) &&
		view_find(line, view_of_text("-->"), &end) && end + strlen("-->") == line.size);
}

struct view syntax_strip(struct view line)
{
	size_t comment = line.size;

	return trim(view_find(line, BYTES('#'), &comment) ? view_head(line, comment) : line);
}

/* Where some XML has stopped. */
struct xml_place {
	long depth;
	bool is_in_tag;
	uint8_t quote; /* 0 outside a value */
};

static struct xml_place place_after(struct view text)
{
	struct xml_place place = { 0 };

	for (size_t i = 0; i < text.size; i++) {
		struct view rest = view_after(text, i);
		uint8_t byte = text.at[i];
		size_t comment = 0;

		if (place.quote) {
			place.quote = byte == place.quote ? 0 : place.quote;
		} else if (view_starts_with(rest, view_of_text("<!--"))) {
			i += view_find(rest, view_of_text("-->"), &comment) ? comment + 2
									    : rest.size;
		} else if (byte == '<') {
			place.is_in_tag = true;
			place.depth += view_starts_with(rest, view_of_text("</")) ? -1 : 1;
		} else if (place.is_in_tag && (byte == '"' || byte == '\'')) {
			place.quote = byte;
		} else if (place.is_in_tag && byte == '>') {
			place.is_in_tag = false;
			place.depth -= text.at[i - 1] == '/';
		}
	}
	return place;
}

bool syntax_is_unfinished(struct view text)
{
	if (!view_starts_with(text, BYTES('<')))
		return false;
	const struct xml_place place = place_after(text);
	return place.depth > 0 || place.is_in_tag;
}

bool syntax_continues(struct view unfinished, struct view line)
{
	const struct xml_place place = place_after(unfinished);
	const struct label start = label_text(line);
	const char *after_name = start.text + strspn(start.text, NAME_LETTERS);
	const char *after_hex = start.text + strspn(start.text, HEX_DIGITS SPACES ":.");

	if (line.size == 0)
		return false;
	if (place.quote) /* the rest of a value in hex must never be sent as a command */
		return *after_hex == '\0' || *after_hex == (char)place.quote;
	if (place.is_in_tag)
		return *after_name == '=' || line.at[0] == '/' || line.at[0] == '>';
	return line.at[0] == '<';
}

/* The length of the words at the start that are all hex. */
static size_t hex_length(const char *line)
{
	size_t length = strspn(line, HEX_DIGITS SPACES ":");

	while (line[length] && length > 0 && !strchr(SPACES, line[length - 1]))
		length--;
	return length;
}

bool syntax_is_apdu(const char *line)
{
	return isdigit((uint8_t)line[0]) || hex_length(line) >= HEADER_DIGITS;
}

static void put_text(struct buffer *xml, const char *text, size_t size)
{
	buffer_put(xml, (struct view){ (const uint8_t *)text, size });
}

static void put_words(struct buffer *xml, const char *text)
{
	buffer_put(xml, view_of_text(text));
}

static bool check_apdu(const char *line, size_t length, struct error *error)
{
	const char *rest = line + length;
	struct buffer text = { 0 };
	struct buffer bytes = { 0 };
	struct apdu apdu;
	bool ok = false;

	put_text(&text, line, length);
	buffer_put_byte(&text, 0);
	if (*rest && !strchr(rest, '='))
		error_set(error, "the word at column %zu is not hex", length + 1);
	else if (!text_parse_hex((const char *)text.at, &bytes))
		error_set(error, "each byte of an APDU needs two hex digits");
	else if (bytes.size < HEADER_DIGITS / 2)
		error_set(error, "an APDU starts with four bytes in hex: CLA, INS, P1 and P2");
	else
		ok = apdu_decode(buffer_view(&bytes), &apdu) ||
		     error_set(error,
			       "the APDU's Lc does not fit its data; to send a wrong Lc, type "
			       "the right one and add: edit at=wire lc=+1");
	buffer_free(&bytes);
	buffer_free(&text);
	return ok;
}

/* `*line` is after the "=". */
static bool take_value(const char **line, struct buffer *xml, struct error *error)
{
	const char *value = *line;
	bool is_quoted = *value == '"' || *value == '\'';
	const char *end = is_quoted ? strchr(value + 1, *value) : value + strcspn(value, SPACES);

	if (!end)
		return error_set(error, "a value lacks its closing quote");
	*line = end + is_quoted;
	put_words(xml, "=\"");
	for (value += is_quoted; value < end; value++) {
		if (strchr("<&\"", *value))
			put_words(xml, label_format("&#%d;", *value).text);
		else
			put_text(xml, value, 1);
	}
	put_words(xml, "\"");
	return true;
}

/* What follows the name of the element, and its end. */
static bool put_rest(const char *name, const char *rest, struct buffer *xml, struct error *error)
{
	bool has_inner = false;

	while (*(rest += strspn(rest, SPACES))) {
		size_t length = strspn(rest, NAME_LETTERS);
		bool is_attribute = rest[length] == '=';

		if (!islower((uint8_t)*rest) || !(is_attribute || strchr(SPACES, rest[length])))
			return error_set(
				error,
				"after %s come words of the form name=value, with quotes around "
				"a value that has spaces; 'help %s' lists them",
				name, name);
		if (!is_attribute)
			put_words(xml, has_inner ? "/><" : "><");
		put_words(xml, is_attribute ? " " : "");
		put_text(xml, rest, length);
		has_inner |= !is_attribute;
		rest += length + is_attribute;
		if (is_attribute && !take_value(&rest, xml, error))
			return false;
	}
	put_words(xml, has_inner ? label_format("/></%s>", name).text : "/>");
	return true;
}

bool syntax_to_xml(const char *line, struct buffer *xml, struct error *error)
{
	size_t length = hex_length(line);
	struct label name = { "" };

	if (*line == '<') {
		put_words(xml, line);
		return true;
	}
	if (!syntax_is_apdu(line)) {
		text_next_word(&line, &name);
		put_words(xml, label_format("<%s", name.text).text);
		return put_rest(name.text, line, xml, error);
	}
	put_words(xml, "<apdu bytes=\"");
	put_text(xml, line, length);
	put_words(xml, "\"");
	return check_apdu(line, length, error) && put_rest("apdu", line + length, xml, error);
}
