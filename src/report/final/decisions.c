#include "report/final/decisions.h"

bool verdict_is_open(enum verdict verdict)
{
	return verdict == VERDICT_NOT_RUN || verdict == VERDICT_INCONCLUSIVE;
}

const json_t *decision_of(const json_t *facts, const char *id)
{
	if (!json_object_get(facts, "runs"))
		return NULL;
	return json_object_get(json_object_get(facts, "decisions"), id);
}

bool decision_is_disputed(const json_t *decision)
{
	const json_t *attempts = json_object_get(decision, "attempts");
	const char *first = json_get_text(json_array_get(attempts, 0), "verdict");

	for (size_t i = 1; i < json_array_size(attempts); i++) {
		if (!text_equal(json_get_text(json_array_get(attempts, i), "verdict"), first))
			return true;
	}
	return false;
}

bool review_note_is_on(const json_t *note, const char *id)
{
	const json_t *ids = json_object_get(note, "cases");

	for (size_t i = 0; i < json_array_size(ids); i++) {
		if (text_equal(json_string_value(json_array_get(ids, i)), id))
			return true;
	}
	return false;
}

const char *review_note_title(const json_t *note)
{
	return text_equal(json_get_text(note, "kind"), "comment") ? "Comment"
								  : "Accepted deviation";
}
