#include "report/final/review.h"

#include <stdlib.h>

#include "base/xml/xml_file.h"
#include "report/certifier/written_date.h"

enum {
	NOTE_LIMIT = 2000
};

static const char *find_id(const struct results *results, const char *typed)
{
	for (size_t i = 0; i < results->count; i++) {
		if (text_equal_any_case(results->cases[i].info->id, typed))
			return results->cases[i].info->id;
	}
	return NULL;
}

static bool read_cases(const xmlNode *element, const struct results *results, json_t *ids,
		       struct error *error)
{
	const char *named = xml_attribute(element, "case");
	char *copy = text_copy(named ? named : "");
	bool ok = true;

	for (char *rest = copy; ok && rest;) {
		const char *typed = text_cut(&rest, " \t\r\n,;");
		const char *id = find_id(results, typed);

		if (id)
			json_append(ids, json_text(id));
		else if (*typed)
			ok = xml_error(error, element, "these runs have no case \"%s\"", typed);
	}
	free(copy);
	return ok;
}

/* The review's own attribute serves each note that lacks one. */
static const char *inherited(const xmlNode *element, const char *name)
{
	const char *own = xml_attribute(element, name);

	return own ? own : xml_attribute(element->parent, name);
}

static bool read_note(const xmlNode *element, const struct results *results, json_t *notes,
		      struct error *error)
{
	const char *by = inherited(element, "by");
	const char *date = inherited(element, "date");

	if (json_array_size(notes) == NOTE_LIMIT)
		return xml_error(error, element, "a review takes up to %d notes", NOTE_LIMIT);
	if (!by || !date)
		return xml_error(error, element, "<%s> needs %s, here or in <review>",
				 xml_name(element), by ? "date=\"...\"" : "a name in by=\"...\"");
	if (!written_date_is_valid(date))
		return xml_error(error, element, "\"%s\" is no date; " WRITTEN_DATE_ADVICE, date);
	char *text = xml_text(element);
	json_t *ids = json_array();
	json_append(notes,
		    json_pack("{ss so so so so}", "kind", xml_name(element), "cases", ids, "by",
			      json_text(by), "date", json_text(date), "text", json_text(text)));
	free(text);
	return read_cases(element, results, ids, error);
}

bool review_load(const char *path, const struct results *results, json_t *notes,
		 struct buffer *source, struct error *error)
{
	struct xml_file file = { 0 };
	bool ok = xml_load(path, "ics/review.xsd", &file, error);

	for (const xmlNode *each = xml_child(file.root, NULL); ok && each;
	     each = xml_next(each, NULL))
		ok = read_note(each, results, notes, error);
	buffer_set(source, buffer_view(&file.source));
	xml_free(&file);
	return ok;
}
