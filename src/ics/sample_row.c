/* Writes a row of samples into a statement, which then stands by itself in a run folder. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "ics/passwords.h"
#include "ics/sample_table.h"
#include "ics/sections.h"
#include "ics/writing.h"

enum {
	USUAL_CAN_SIZE = 6,
	TEXT_LIMIT = 1000 /* of the schema */
};

/* Without the marks by which people keep a spreadsheet from taking it for a number. */
static struct label value_of(const struct sample_row *row, enum sample_column column)
{
	const char *cell = row->cell[column] ? row->cell[column] : "";
	const size_t size = strlen(cell);

	if (size >= 3 && strncmp(cell, "=\"", 2) == 0 && cell[size - 1] == '"')
		return label_format("%.*s", (int)size - 3, cell + 2);
	return label_format("%s", cell + (*cell == '\''));
}

/* A spreadsheet may show the six digits as 4711, 4711.0 or 4,711. */
static struct label can_of(const struct sample_row *row)
{
	const struct label can = value_of(row, COLUMN_CAN);
	const int size = (int)strcspn(can.text, ".,");
	struct label digits = can;
	unsigned number = 0;

	if (text_matches(can.text + size, "[.,][0-9][0-9][0-9]", PATTERN_SHELL))
		digits = label_format("%.*s%s", size, can.text, can.text + size + 1);
	else if (text_matches(can.text + size, "[.,]0?(0)", PATTERN_EXTENDED))
		digits.text[size] = '\0';
	if (*can.text != '0' && text_equal(can.text, row->cell[COLUMN_CAN]) &&
	    text_parse_number(digits.text, 999999, &number))
		return label_format("%0*u", USUAL_CAN_SIZE, number);
	return can;
}

static const char *if_given(const struct label *value)
{
	return *value->text ? value->text : NULL;
}

static bool parse_passwords(const struct sample_row *row, struct ics *found, struct error *error)
{
	struct label values[COLUMN_COUNT];

	for (enum sample_column column = 0; column < COLUMN_COUNT; column++)
		values[column] = value_of(row, column);
	values[COLUMN_CAN] = can_of(row);
	values[COLUMN_MRZ] = label_format("%s%s%s", values[COLUMN_MRZ].text,
					  values[COLUMN_MRZ_2].text, values[COLUMN_MRZ_3].text);
	const struct typed_passwords typed = {
		.mrz = if_given(&values[COLUMN_MRZ]),
		.number = if_given(&values[COLUMN_NUMBER]),
		.birth = if_given(&values[COLUMN_BIRTH]),
		.expiry = if_given(&values[COLUMN_EXPIRY]),
		.can = if_given(&values[COLUMN_CAN]),
		.date_orders = row->table->date_orders,
	};
	bool ok = passwords_parse(&typed, found, error) &&
		  (*found->mrz.information || *found->can.text ||
		   error_set(error, "the sample has no password"));
	memory_wipe(values, sizeof(values));
	return ok;
}

static xmlNode *find_child(xmlNode *parent, const char *name)
{
	xmlNode *child = xmlFirstElementChild(parent);

	while (child && !text_equal(xml_name(child), name))
		child = xmlNextElementSibling(child);
	return child;
}

/* An empty element of that name, in the place of any that is there. */
static xmlNode *renew_child(xmlNode *parent, const char *name)
{
	xmlNode *old = find_child(parent, name);
	xmlNode *child = statement_add(parent, name);

	if (old)
		xmlFreeNode(xmlReplaceNode(old, child));
	return child;
}

static bool fill_passport(xmlNode *root, const struct sample_row *row, struct error *error)
{
	const bool prefers_can = xml_flag(xml_child(xml_child(root, "passwords"), "can"), "prefer");
	xmlNode *passwords = renew_child(root, "passwords");
	struct ics found = { 0 };
	bool ok = parse_passwords(row, &found, error);

	if (ok)
		passwords_add_mrz(passwords, &found.mrz);
	if (ok && *found.can.text) {
		xmlNode *can = statement_add(passwords, "can");

		xmlNodeAddContent(can, (const xmlChar *)found.can.text);
		if (prefers_can)
			statement_set_flag(can, "prefer", true);
	}
	ics_free(&found);
	return ok;
}

/* A wrong PIN costs the card a try, and the length of a right one is not known. */
static bool may_have_lost_zeros(const struct sample_row *row, enum sample_column column)
{
	const char *cell = row->cell[column];

	for (size_t i = 0;
	     column != COLUMN_CAN && *cell >= '1' && *cell <= '9' && i < row->table->count; i++) {
		if (strlen(value_of(&row->table->rows[i], column).text) > strlen(cell))
			return true;
	}
	return false;
}

/* The secrets that the table lacks are those of all samples. */
static bool fill_signature_card(xmlNode *root, const struct sample_row *row, struct error *error)
{
	xmlNode *passwords = find_child(root, "passwords");

	if (!passwords)
		passwords = statement_add(root, "passwords");
	for (enum sample_column column = COLUMN_CAN; column < COLUMN_COUNT; column++) {
		const char *name = sample_column_element(column);

		if (!row->cell[column])
			continue;
		if (may_have_lost_zeros(row, column))
			return error_set(error,
					 "the %s is shorter than another sample's, so it may have "
					 "lost zeros in front; if it is right, write ' before it",
					 name);
		struct label secret = column == COLUMN_CAN ? can_of(row) : value_of(row, column);
		bool ok = *secret.text && secret.text[strspn(secret.text, "0123456789")] == '\0';
		if (ok)
			xmlNodeAddContent(renew_child(passwords, name),
					  (const xmlChar *)secret.text);
		memory_wipe(&secret, sizeof(secret));
		if (!ok)
			return error_set(error, "the %s must be digits", name);
	}
	return true;
}

static bool set_text(xmlNode *sample, const char *name, const char *value, struct error *error)
{
	if (!value)
		return true;
	char *line = xml_collapse(memory_require(xmlCharStrdup(value)));
	char *clean = text_clean(line);
	bool ok = *clean && strlen(clean) <= TEXT_LIMIT;

	if (ok)
		statement_set(sample, name, clean);
	free(clean);
	free(line);
	return ok || error_set(error, "the %s must have 1 to %d characters", name, TEXT_LIMIT);
}

bool ics_fill_in(struct xml_file *file, const struct sample_row *row, struct error *error)
{
	xmlNode *root = xmlDocGetRootElement(file->document);
	xmlNode *sample = find_child(root, "sample");
	const bool is_passport = text_equal(xml_name(root), "ics");

	if (!set_text(sample, "id", row->cell[COLUMN_ID], error) ||
	    !set_text(sample, "description", row->cell[COLUMN_DESCRIPTION], error) ||
	    !(is_passport ? fill_passport : fill_signature_card)(root, row, error))
		return error_locate(error, "%s:%zu", row->table->path, row->line);
	buffer_truncate(&file->source, 0);
	statement_finish(memory_require(xmlCopyDoc(file->document, 1)), &file->source);
	return true;
}
