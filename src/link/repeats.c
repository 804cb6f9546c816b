#include "link/repeats.h"

#include <string.h>

#include "link/link.h"

enum {
	REPEATS_OF_A_CASE = 8, /* that confirm nothing */

	/* A link is of no use from so many glitches on, if it has one in fewer APDUs than this. */
	MANY_GLITCHES = 20,
	APDUS_PER_GLITCH = 40,
};

static bool has_same(const json_t *a, const json_t *b, const char *field)
{
	const json_t *ours = json_object_get(a, field);

	return ours ? json_equal(ours, json_object_get(b, field)) : !json_object_get(b, field);
}

static bool is_same_doubt(const json_t *a, const json_t *b)
{
	return has_same(a, b, "case") && has_same(a, b, "pass") && has_same(a, b, "step") &&
	       has_same(a, b, "command") && has_same(a, b, "answer");
}

static bool is_confirmed(const json_t *repeat)
{
	return json_is_true(json_object_get(repeat, "confirmed"));
}

void repeats_follow_event(json_t *list, const json_t *event)
{
	static const char *const fields[] = { "case", "pass", "step", "command", "answer", NULL };

	for (size_t i = 0; trace_event_is(event, CONFIRMATION_EVENT) && i < json_array_size(list);
	     i++) {
		if (is_same_doubt(json_array_get(list, i), event))
			json_put(json_array_get(list, i), "confirmed", json_true());
	}
	if (!trace_event_is(event, REPEAT_EVENT))
		return;
	json_t *repeat = json_object();
	for (const char *const *field = fields; *field; field++) {
		if (json_object_get(event, *field))
			json_put(repeat, *field, json_incref(json_object_get(event, *field)));
	}
	json_put(repeat, "confirmed", json_false());
	json_append(list, repeat);
}

const json_t *repeats_find_mute(const struct repeats *repeats, size_t first)
{
	for (size_t i = first; i < json_array_size(repeats->list); i++) {
		const json_t *repeat = json_array_get(repeats->list, i);

		if (is_confirmed(repeat) && strstr(json_get_words(repeat, "answer"), NO_ANSWER))
			return repeat;
	}
	return NULL;
}

/* What the earlier repeats say about a doubt. A glitch is a repeat that has confirmed nothing. */
struct precedents {
	size_t same;
	bool is_confirmed;
	size_t glitches;
	size_t glitches_of_case;
};

static struct precedents find_precedents(const struct repeats *repeats, const json_t *doubt)
{
	const json_t *list = repeats->list;
	struct precedents found = { 0 };

	for (size_t i = 0; i < json_array_size(list); i++) {
		const json_t *repeat = json_array_get(list, i);

		if (is_same_doubt(repeat, doubt)) {
			found.same++;
			found.is_confirmed |= is_confirmed(repeat);
		} else if (!is_confirmed(repeat)) {
			found.glitches++;
			found.glitches_of_case +=
				i >= repeats->counted_from && has_same(repeat, doubt, "case");
		}
	}
	return found;
}

static void record(struct link *link, json_t *doubt, const char *event, const char *consequence)
{
	struct label reason = label_format("%s: %s; %s", json_get_words(doubt, "command"),
					   json_get_words(doubt, "answer"), consequence);

	trace_event(link->trace, event,
		    json_pack("{sO sO so}", "command", json_object_get(doubt, "command"), "answer",
			      json_object_get(doubt, "answer"), "reason", json_text(reason.text)));
	json_put(doubt, "event", json_text(event));
	repeats_follow_event(link->repeats.list, doubt);
}

void repeats_confirm_latest(struct link *link)
{
	json_t *latest =
		json_array_get(link->repeats.list, json_array_size(link->repeats.list) - 1);

	link_forget_irregular(link);
	if (!latest || is_confirmed(latest))
		return;
	json_t *doubt = json_copy(latest);
	record(link, doubt, CONFIRMATION_EVENT, "the same as before");
	json_decref(doubt);
}

static void halt_on_bad_link(struct link *link, size_t glitches)
{
	struct error cause;

	if (glitches < MANY_GLITCHES || glitches * APDUS_PER_GLITCH < link->apdus)
		return;
	error_set(&cause,
		  "the link has glitched %zu times in %zu APDUs; lay the sample flat on the middle "
		  "of the reader, away from metal and other cards, or try another reader. If the "
		  "repeats gather at one command, suspect the chip, and resume with --no-repeat",
		  glitches, link->apdus);
	link_halt(link, &cause);
}

static enum doubt settle(struct link *link, json_t *doubt)
{
	struct precedents found = find_precedents(&link->repeats, doubt);

	if (found.is_confirmed)
		return DOUBT_CONFIRMED;
	/* A link that is known to glitch may well do so twice at one command. */
	if (found.same > (found.glitches > 0 ? 1 : 0)) {
		record(link, doubt, CONFIRMATION_EVENT, "the same as before");
		return DOUBT_CONFIRMED;
	}
	halt_on_bad_link(link, found.glitches);
	if (found.glitches_of_case >= REPEATS_OF_A_CASE || link_is_lost(link))
		return DOUBT_UNSETTLED;
	record(link, doubt, REPEAT_EVENT, "this may be the link, so it is done again");
	return DOUBT_REPEAT;
}

static enum doubt raise_doubt(struct link *link, const char *command, const char *answer)
{
	struct repeats *repeats = &link->repeats;
	enum doubt outcome = DOUBT_UNCHECKED;
	json_t *doubt = trace_place_json(link->trace);

	json_put(doubt, "command", json_text(command));
	json_put(doubt, "answer", json_text(answer));
	if (!repeats->list)
		repeats->list = json_array();
	if (repeats->mode == REPEATS_ON && !link_is_lost(link))
		outcome = settle(link, doubt);
	repeats->unsettled += repeats->mode != REPEATS_UNRECORDED &&
			      (outcome == DOUBT_UNCHECKED || outcome == DOUBT_UNSETTLED);
	link_forget_irregular(link);
	json_decref(doubt);
	return outcome;
}

enum doubt repeats_doubt_answer(struct link *link)
{
	return raise_doubt(link, link->answer.command, link->answer.words.text);
}

bool repeats_doubt_work(struct link *link, const char *work, const char *outcome)
{
	const struct link_answer *irregular = &link->irregular;

	if (irregular->command)
		return raise_doubt(link, irregular->command, irregular->words.text) == DOUBT_REPEAT;
	return outcome && raise_doubt(link, work, outcome) == DOUBT_REPEAT;
}
