/* Strings, and the ways in which bytes and other people's text become safe to show. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdarg.h>
#include <stdio.h>

#include "base/bytes.h"
#include "base/error.h"

/* A short string returned by value, for use as `label_hex(bytes).text` in a message. */
struct label {
	char text[160];
};

struct label label_format(const char *format, ...) PRINTF_LIKE(1);

/* Upper-case hex, cut short with "..." where it does not fit. */
struct label label_hex(struct view bytes);

/* Text from a chip or certificate: printable ASCII as it is, anything else as \xNN. */
struct label label_text(struct view bytes);

/* The caller frees what these six return. */
char *text_copy(const char *text) __attribute__((returns_nonnull));
char *text_format(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
char *text_vformat(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
char *text_hex(struct view bytes) __attribute__((returns_nonnull));

/* Valid UTF-8 without control characters: offending bytes become \xNN. */
char *text_clean(const char *text) __attribute__((returns_nonnull));
char *text_clean_bytes(struct view bytes) __attribute__((returns_nonnull));

/* The characters that mean something in a format, and how each is written as text there. */
struct escapes {
	const char *special;
	const char *spelling[5];
};

/* Cleans the text too. */
void text_print_escaped(FILE *out, const char *text, const struct escapes *escapes);
void text_print_hex(FILE *out, struct view bytes);

/* Prints one cleaned line, so that no argument can steer the terminal. */
void text_print_line(FILE *out, const char *format, ...) PRINTF_LIKE(2);

/* False if either is NULL. */
bool text_equal(const char *a, const char *b);

/* These two take A to Z for a to z. */
bool text_equal_any_case(const char *a, const char *b);
bool text_starts_any_case(struct view text, const char *prefix);

enum pattern_syntax {
	PATTERN_SHELL,    /* *, ? and [...] */
	PATTERN_ANY_CASE, /* the same in any letter case */
	PATTERN_EXTENDED, /* and with the Korn shell's groups, such as @(a|b) and ?(a) */
};

bool text_matches(const char *text, const char *pattern, enum pattern_syntax syntax);

/* Ends `*rest` at its first separator and returns it. `*rest` moves on, and ends as NULL. */
char *text_cut(char **rest, const char *separators);

/* Appends the bytes of hex text, which may hold white space and colons between them. */
bool text_parse_hex(const char *text, struct buffer *out);

/* Decimal digits only. */
bool text_parse_number(const char *text, unsigned maximum, unsigned *number);

/* Takes the next word of a list that is separated by white space. */
bool text_next_word(const char **list, struct label *word);

void text_put_decimal(struct buffer *out, size_t number);

#endif
