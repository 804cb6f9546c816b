#include "runner/engine/revision.h"

#include "base/text_list.h"
#include "runner/engine/changes.h"

size_t revision_present(void)
{
	size_t revision = 0;

	while (engine_change_after(revision))
		revision++;
	return revision;
}

static bool concerns(const struct engine_change *change, const char *case_id)
{
	const char *pattern = change->cases;

	return !case_id || patterns_match((struct text_list){ &pattern, 1 }, case_id);
}

unsigned revision_differences(size_t revision, const char *case_id)
{
	unsigned kinds = 0;

	for (; engine_change_after(revision); revision++) {
		if (concerns(engine_change_after(revision), case_id))
			kinds |= engine_change_after(revision)->kind;
	}
	/* Other bytes or verdicts lead to other commands, and these to other words. */
	if (kinds & (OTHER_BYTES | OTHER_VERDICTS))
		kinds |= OTHER_SEQUENCE;
	return kinds ? kinds | OTHER_WORDS : 0;
}

/* A case is named once, with its new verdict as soon as that is known. */
static void name_case(json_t *corrections, const char *case_id, const char *recorded,
		      const char *now, const char *why)
{
	json_t *entry = NULL;

	for (size_t i = 0; !entry && i < json_array_size(corrections); i++) {
		if (text_equal(json_get_text(json_array_get(corrections, i), "id"), case_id))
			entry = json_array_get(corrections, i);
	}
	if (entry && !now)
		return;
	if (!entry) {
		entry = json_object();
		json_append(corrections, entry);
	}
	json_put(entry, "id", json_text(case_id));
	json_put(entry, "recorded", json_text(recorded));
	json_put(entry, "now", json_text(now));
	json_put(entry, "why", json_text(why));
}

bool revision_corrects(size_t revision, const char *case_id, const char *recorded, const char *now,
		       json_t *corrections)
{
	bool reached[VERDICT_COUNT] = { false }; /* one correction may follow another */
	const char *why = NULL;

	for (enum verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
		reached[verdict] = text_equal(verdict_name(verdict), recorded);
	for (; engine_change_after(revision); revision++) {
		const struct engine_change *change = engine_change_after(revision);

		if (change->kind != OTHER_VERDICTS || change->was == change->now ||
		    !reached[change->was] || !concerns(change, case_id))
			continue;
		reached[change->now] = true;
		if (!now || text_equal(verdict_name(change->now), now))
			why = change->why;
	}
	if (why && corrections)
		name_case(corrections, case_id, recorded, now, why);
	return why != NULL;
}
