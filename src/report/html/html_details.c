#include "report/html/html_details.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/xml/markup.h"

enum {
	DEPTH_LIMIT = 6
};

/* The members whose own name would not be understood. */
static const char *const titles[][2] = {
	{ "by_case", "Entries by case" },
	{ "by_country", "Entries by country" },
	{ "cases", "Failures by case" },
	{ "detected", "Profile was detected" },
	{ "root", "Root certificate" },
	{ "serial", "Serial number" },
	{ "sha256", "SHA-256" },
	{ "state", "Issuing state" },
	{ "sub_indication", "Sub-indication" },
};

/* A name that is data, such as a case's id, stays as it is. */
static void print_title(FILE *out, const char *name)
{
	for (size_t i = 0; i < COUNT_OF(titles); i++) {
		if (text_equal(name, titles[i][0])) {
			fputs(titles[i][1], out);
			return;
		}
	}
	if (name[strspn(name, "abcdefghijklmnopqrstuvwxyz_")]) {
		markup_text(out, name);
		return;
	}
	for (const char *at = name; *at; at++) {
		int letter = at == name ? toupper((unsigned char)*at) : *at;

		fputc(letter == '_' ? ' ' : letter, out);
	}
}

static bool has_value(const json_t *value)
{
	if (json_is_string(value))
		return json_string_length(value) > 0;
	if (json_is_array(value) || json_is_object(value))
		return json_array_size(value) + json_object_size(value) > 0;
	return !json_is_null(value);
}

static bool holds_counts(json_t *object)
{
	for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
		if (!json_is_integer(json_object_iter_value(at)))
			return false;
	}
	return json_object_size(object) > 0;
}

/* Such as "pass: 3, fail: 1". */
static void print_counts(FILE *out, json_t *object)
{
	const char *separator = "";

	for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
		markup_between(out, separator, json_object_iter_key(at), ": ");
		fprintf(out, "%" JSON_INTEGER_FORMAT,
			json_integer_value(json_object_iter_value(at)));
		separator = ", ";
	}
}

static bool is_feature(const json_t *value)
{
	return json_is_integer(json_object_get(value, "tag")) && json_get_text(value, "value");
}

/* Of a seal: what it says, and then its bytes. */
static void print_feature(FILE *out, const json_t *feature)
{
	const char *name = json_get_text(feature, "name");
	const char *text = json_get_text(feature, "text");

	markup_between(out, "<dl><div><dt>", name ? name : "Feature", "");
	fprintf(out, " (tag %zu)</dt><dd>", json_get_count(feature, "tag"));
	if (text)
		markup_between(out, "", text, "<br>");
	markup_between(out, "<code>", json_get_text(feature, "value"), "</code></dd></div></dl>\n");
}

static void print_value(FILE *out, json_t *value, unsigned depth);

/* NOLINTNEXTLINE(misc-no-recursion): DEPTH_LIMIT bounds it */
static void print_members(FILE *out, json_t *object, unsigned depth)
{
	fputs("<dl>", out);
	for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
		const char *name = json_object_iter_key(at);

		/* results.json has the subject's own name there. */
		if (!has_value(json_object_iter_value(at)) ||
		    (depth == 0 && text_equal(name, "name")))
			continue;
		fputs("<div><dt>", out);
		print_title(out, name);
		fputs("</dt><dd>", out);
		print_value(out, json_object_iter_value(at), depth + 1);
		fputs("</dd></div>", out);
	}
	fputs("</dl>\n", out);
}

/* NOLINTNEXTLINE(misc-no-recursion): DEPTH_LIMIT bounds it */
static void print_value(FILE *out, json_t *value, unsigned depth)
{
	if (json_is_string(value)) {
		markup_text(out, json_string_value(value));
	} else if (json_is_boolean(value)) {
		fputs(json_is_true(value) ? "yes" : "no", out);
	} else if (is_feature(value)) {
		print_feature(out, value);
	} else if (holds_counts(value)) {
		print_counts(out, value);
	} else if (json_is_object(value) && depth < DEPTH_LIMIT) {
		print_members(out, value, depth);
	} else if (json_is_array(value) && depth < DEPTH_LIMIT) {
		for (size_t i = 0; i < json_array_size(value); i++) {
			fputs(i && !json_is_object(json_array_get(value, i)) ? ", " : "", out);
			print_value(out, json_array_get(value, i), depth + 1);
		}
	} else {
		char *text =
			memory_require(json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(9)));

		markup_text(out, json_is_null(value) ? "none" : text);
		free(text);
	}
}

void html_details(FILE *out, json_t *details)
{
	print_members(out, details, 0);
}
