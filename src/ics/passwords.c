#include "ics/passwords.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "ics/sections.h"
#include "ics/typed_date.h"
#include "ics/writing.h"

enum {
	SHORTEST_CAN = 4,
	LONGEST_CAN = 16,
	DATE_SIZE = 6
};

static bool parse_can(const char *typed, struct label *can, struct error *error)
{
	size_t size = 0;

	*can = (struct label){ "" };
	for (const char *at = typed; at && *at && size <= LONGEST_CAN; at++) {
		if (*at != ' ')
			can->text[size++] = *at;
	}
	return !typed ||
	       (size >= SHORTEST_CAN && size <= LONGEST_CAN &&
		strspn(can->text, "0123456789") == size) ||
	       error_set(error, "a card access number has %d to %d digits", SHORTEST_CAN,
			 LONGEST_CAN);
}

static bool parse_fields(const struct typed_passwords *typed, struct mrz *mrz, struct error *error)
{
	const unsigned orders = typed->date_orders ? typed->date_orders : ANY_ORDER;
	struct label birth;
	struct label expiry;

	if (!typed->number || !typed->birth || !typed->expiry)
		return error_set(error, "the document number, the date of birth and the date of "
					"expiry go together");
	if (!typed_date_parse(typed->birth, orders, &birth, error))
		return error_locate(error, "the date of birth");
	if (!typed_date_parse(typed->expiry, orders, &expiry, error))
		return error_locate(error, "the date of expiry");
	return mrz_from_fields(typed->number, birth.text, expiry.text, mrz, error);
}

bool passwords_parse(const struct typed_passwords *typed, struct ics *ics, struct error *error)
{
	const bool has_all = typed->number && typed->birth && typed->expiry;
	const bool has_some = typed->number || typed->birth || typed->expiry;
	const bool uses_fields = typed->mrz ? has_all : has_some;
	struct mrz fields = { 0 };
	bool ok = parse_can(typed->can, &ics->can, error) &&
		  (!uses_fields || parse_fields(typed, &fields, error));

	ics->mrz = fields;
	ok = ok && (!typed->mrz || mrz_parse(typed->mrz, &ics->mrz, error));
	if (ok && uses_fields && !text_equal(fields.information, ics->mrz.information))
		ok = error_set(error, "the document number or a date is not that of the MRZ");
	memory_wipe(&fields, sizeof(fields));
	return ok;
}

struct password_fields passwords_fields(const struct mrz *mrz)
{
	const size_t size = strlen(mrz->number);
	const char *birth = mrz->information + size;

	return (struct password_fields){ label_format("%.*s", (int)size - 1, mrz->number),
					 label_format("%.*s", DATE_SIZE, birth),
					 label_format("%.*s", DATE_SIZE, birth + DATE_SIZE + 1) };
}

void passwords_add_mrz(xmlNode *passwords, const struct mrz *mrz)
{
	const xmlChar *zone = (const xmlChar *)mrz->text;

	if (*zone) {
		xmlAddChild(
			statement_add(passwords, "mrz"),
			memory_require(xmlNewCDataBlock(passwords->doc, zone, xmlStrlen(zone))));
	} else if (*mrz->information) {
		struct password_fields fields = passwords_fields(mrz);
		xmlNode *document = statement_add(passwords, "document");

		statement_set(document, "number", fields.number.text);
		statement_set(document, "birth", fields.birth.text);
		statement_set(document, "expiry", fields.expiry.text);
		memory_wipe(&fields, sizeof(fields));
	}
}

static void free_wiped(char *text)
{
	if (text)
		memory_wipe(text, strlen(text));
	free(text);
}

bool ics_read_passwords(const xmlNode *element, struct ics *ics, struct error *error)
{
	const xmlNode *zone = xml_child(element, "mrz");
	const xmlNode *document = xml_child(element, "document");
	char *mrz = xml_text(zone);
	char *can = xml_text(xml_child(element, "can"));
	const struct typed_passwords typed = { .mrz = mrz,
					       .number = xml_attribute(document, "number"),
					       .birth = xml_attribute(document, "birth"),
					       .expiry = xml_attribute(document, "expiry"),
					       .can = can };
	const xmlNode *place = document ? document : zone;
	bool ok = passwords_parse(&typed, ics, error) ||
		  xml_error(error, place ? place : element, "%s", error->text);

	ics->prefers_can = xml_flag(xml_child(element, "can"), "prefer");
	free_wiped(can);
	free_wiped(mrz);
	return ok;
}

bool ics_check_sample(const struct ics *ics, struct error *error)
{
	const xmlNode *root = ics->file.root;
	const xmlNode *sample = xml_child(root, "sample");

	if (!xml_attribute(sample, "id"))
		return xml_error(error, sample,
				 "the sample has no id; add id=\"...\", or name a table of samples "
				 "with --samples CSV");
	if (ics_has(ics, FEATURE_ESIGN) || *ics->mrz.information)
		return true;
	if (!*ics->can.text)
		return xml_error(
			error, sample,
			"the sample has no password; add <passwords> with <mrz>, <document> or "
			"<can>, or name a table of samples with --samples CSV");
	return ics_has(ics, FEATURE_PACE) ||
	       xml_error(error, xml_child(root, "access"),
			 "a CAN opens a sample only with PACE; for BAC, give the MRZ, or the "
			 "document number and the dates");
}
