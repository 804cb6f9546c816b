#include "seal/kit/answers.h"

#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "formats/csv.h"

struct columns {
	size_t id, answer, reason;
};

void answers_put_form(enum verifier_profile profile, struct buffer *form)
{
	buffer_put(form, view_of_text("case,answer,reason\r\n"));
	for (size_t i = 0; variant_at(i); i++) {
		if (variant_applies(variant_at(i), profile))
			buffer_put(form,
				   view_of_text(
					   label_format("%s,,\r\n", variant_at(i)->info.id).text));
	}
}

/* `choices` are separated by "|". */
static bool is_one_of(const char *text, const char *choices)
{
	while (*choices) {
		size_t size = strcspn(choices, "|");

		if (strlen(text) == size && text_starts_any_case(view_of_text(choices), text))
			return true;
		choices += size + (choices[size] == '|');
	}
	return false;
}

/* CSV_MOST_COLUMNS if there is none. */
static size_t find_column(const struct csv *csv, const char *names)
{
	for (size_t i = 0; i < csv->count; i++) {
		if (is_one_of(csv->cells[i], names))
			return i;
	}
	return CSV_MOST_COLUMNS;
}

/* Titles may stand above it. The separator is the one with which there is such a row. */
static bool find_header(struct view text, struct csv *csv, struct columns *columns)
{
	struct error error;

	for (const char *separator = ",;\t|"; *separator; separator++) {
		*csv = (struct csv){ .rest = text, .separator = (uint8_t)*separator };
		while (csv->rest.size > 0 && csv_next(csv, &error)) {
			*columns = (struct columns){ find_column(csv, "case|id|case id"),
						     find_column(csv, "answer|result|verdict"),
						     find_column(csv, "reason") };
			if (columns->id < CSV_MOST_COLUMNS && columns->answer < CSV_MOST_COLUMNS)
				return true;
		}
		csv_free(csv);
	}
	return false;
}

/* Not "pass", "yes" or a number, which could be meant either way round. */
static bool read_kind(const char *word, enum answer_kind *kind, struct error *error)
{
	if (!*word)
		*kind = ANSWER_NONE;
	else if (is_one_of(word, "accept|accepted|valid"))
		*kind = ANSWER_ACCEPT;
	else if (is_one_of(word, "reject|rejected|invalid"))
		*kind = ANSWER_REJECT;
	else if (is_one_of(word, "unreadable|read error|crash|time-out|timeout|error"))
		*kind = ANSWER_ERROR;
	else
		return error_set(error,
				 "the answer is \"%s\"; write accept, reject, unreadable or crash",
				 word);
	return true;
}

static bool read_row(const struct csv *csv, struct columns columns, struct answer *answers,
		     struct error *error)
{
	const char *id = csv_cell(csv, columns.id);
	const char *word = csv_cell(csv, columns.answer);
	enum answer_kind kind = ANSWER_NONE;
	size_t index = 0;

	while (variant_at(index) && !text_equal_any_case(variant_at(index)->info.id, id))
		index++;
	if (!variant_at(index))
		return !*word || error_set(error, "there is no verifier case \"%s\"", id);
	if (!read_kind(word, &kind, error))
		return false;
	answers[index].is_asked_for = true;
	if (kind == ANSWER_NONE)
		return true;
	if (answers[index].kind != ANSWER_NONE)
		return error_set(error, "%s is already answered by %s", id,
				 answers[index].how.text);
	answers[index] =
		(struct answer){ .kind = kind,
				 .how = label_format("\"%s\" in line %zu", word, csv->line),
				 .reason = text_copy(csv_cell(csv, columns.reason)) };
	return true;
}

/* The words that count are ASCII, so a wrong guess at the code page changes no verdict. */
static void decode(struct view file, struct buffer *text)
{
	struct buffer checked = { 0 };

	encoding_to_utf8(file, text);
	if (!encoding_convert("UTF-8", buffer_view(text), &checked)) {
		buffer_truncate(&checked, 0);
		if (encoding_convert("WINDOWS-1252", file, &checked))
			buffer_set(text, buffer_view(&checked));
	}
	buffer_free(&checked);
}

bool answers_parse(struct view file, const char *path, struct answer *answers, struct error *error)
{
	struct buffer text = { 0 };
	struct columns columns = { 0 };
	struct csv csv = { 0 };

	if (view_starts_with(file, BYTES('P', 'K', 3, 4)) ||
	    view_starts_with(file, BYTES(0xD0, 0xCF)))
		return error_set(error, "%s: this is a workbook; save it as CSV", path);
	decode(file, &text);
	bool ok = find_header(buffer_view(&text), &csv, &columns) ||
		  error_set(error, "%s: no row names the columns \"case\" and \"answer\"", path);
	while (ok && csv.rest.size > 0)
		ok = (csv_next(&csv, error) && read_row(&csv, columns, answers, error)) ||
		     error_locate(error, "%s:%zu", path, csv.line);
	csv_free(&csv);
	buffer_free(&text);
	return ok;
}
