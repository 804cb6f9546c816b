#include "report/audit/trace_check.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/traffic.h"
#include "runner/engine/recorded_result.h"
#include "runner/engine/revision.h"
#include "runner/engine/run_replay.h"

struct trace_checker {
	struct audit *audit;
	const struct run_replay *played;
	const struct catalogue *catalogue;
	struct traffic *traffic;
	struct trace_summary *summary;
	size_t line;

	json_t *previous;            /* event */
	struct traced_case *present; /* NULL outside the segments */
	json_t *passes;              /* the segment's own, each with the verdict of its last step */
	bool is_voided;              /* by a control */
	bool has_repeat;
	bool has_exchange; /* since the step began, or its last result */
	json_t *last_step;
	size_t earlier_results; /* of the same printed step */
};

const struct traced_case *traced_case(const struct trace_summary *summary, const char *id)
{
	const struct bucket *bucket = buckets_find(&summary->ids, id);

	return bucket->count > 0 ? &summary->cases[bucket->members[0]] : NULL;
}

static void complain(const struct trace_checker *checker, const json_t *event, const char *problem)
{
	audit_say(checker->audit->problems, "%s line %zu%s: %s", TRACE_FILE, checker->line,
		  trace_place_label(event).text, problem);
}

static bool is_same_place(const json_t *a, const json_t *b)
{
	return text_equal(json_get_words(a, "case"), json_get_words(b, "case")) &&
	       text_equal(json_get_words(a, "pass"), json_get_words(b, "pass")) &&
	       json_get_count(a, "step") == json_get_count(b, "step");
}

static bool has_verdict(const json_t *event, enum verdict verdict)
{
	return text_equal(json_get_text(event, "verdict"), verdict_name(verdict));
}

static void begin_segment(struct trace_checker *checker, const json_t *event, const char *id)
{
	struct trace_summary *summary = checker->summary;

	if (!traced_case(summary, id)) {
		summary->cases =
			memory_grow(summary->cases, summary->count, sizeof(*summary->cases));
		summary->cases[summary->count] = (struct traced_case){ .results = json_array() };
		buckets_add(&summary->ids, id, summary->count++);
	}
	struct traced_case *traced = &summary->cases[traced_case(summary, id) - summary->cases];
	if (has_verdict(traced->verdict, VERDICT_FAIL))
		complain(checker, event,
			 "the case has failed before, and a failure is not repeated");
	json_decref(traced->verdict);
	traced->verdict = NULL;
	traced->first = json_array_size(traced->results);
	traced->segments++;
	checker->present = traced;
	checker->is_voided = checker->has_repeat = false;
	json_object_clear(checker->passes);
}

static bool expects_status(const struct expectation *expectation)
{
	return expectation->status_count > 0 || expectation->checking_error ||
	       expectation->any_error || expectation->any_tries;
}

/* Elements that share a printed step's number each give one result or more, in their order. */
static bool may_pass(const struct trace_checker *checker, const struct command_case *test,
		     unsigned number)
{
	const struct exchanges *exchanges = &checker->summary->exchanges;
	bool is_taken_up =
		checker->present->segments > 1 || (checker->has_repeat && test->info.irreversible);
	size_t position = 0;

	for (size_t i = 0; i < test->steps.count; i++) {
		const struct expectation *expectation = &test->steps.each[i].expectation;

		if (test->steps.each[i].number != number ||
		    (position++ > checker->earlier_results && !is_taken_up))
			continue;
		/* After a cut, the chip's state may stand for the answer that was lost. */
		if (!expects_status(expectation) || (is_taken_up && !checker->has_exchange))
			return true;
		if (checker->has_exchange && exchanges->is_answered &&
		    (expectation_met(expectation, &exchanges->response, true) ||
		     expectation_met(expectation, &exchanges->response, false)))
			return true;
	}
	return false;
}

/* A status word is written as in "6982 (security status not satisfied)". */
static bool quotes_other_status(const char *observed, uint16_t status)
{
	const size_t digits = 4;

	if (strstr(observed, label_format("%04X", status).text))
		return false;
	for (const char *at = observed; *at; at++) {
		if ((*at == '6' || *at == '9') && strspn(at, "0123456789ABCDEF") == digits &&
		    strncmp(at + digits, " (", 2) == 0)
			return true;
	}
	return false;
}

static const struct command_case *commands_of(const struct trace_checker *checker, const char *id)
{
	const struct entry *entry = catalogue_entry(checker->catalogue, id);

	return entry ? entry->commands : NULL;
}

static void check_step(const struct trace_checker *checker, const json_t *event)
{
	const struct exchanges *exchanges = &checker->summary->exchanges;
	struct trace_place place = trace_place_of(event);
	const struct command_case *test = recorded_helper(checker->catalogue, place.pass);

	if (!test)
		test = commands_of(checker, place.case_id);
	if (!test || !has_verdict(event, VERDICT_PASS))
		return;
	if (!may_pass(checker, test, place.step) &&
	    !revision_corrects(checker->played->settings.revision, place.case_id,
			       verdict_name(VERDICT_PASS), verdict_name(VERDICT_FAIL), NULL))
		complain(checker, event,
			 "the step is recorded as passed, but its response is not one that the "
			 "suite expects");
	else if (checker->has_exchange && exchanges->is_answered &&
		 quotes_other_status(json_get_words(event, "observed"), exchanges->response.status))
		complain(checker, event, "the step quotes another status than its response has");
}

static void take_step(struct trace_checker *checker, json_t *event)
{
	struct trace_place place = trace_place_of(event);

	if (!place.pass || place.step == 0) /* of a case that runs as a precondition */
		return;
	checker->earlier_results =
		is_same_place(event, checker->last_step) ? checker->earlier_results + 1 : 0;
	json_decref(checker->last_step);
	checker->last_step = json_incref(event);
	check_step(checker, event);
	if (recorded_helper(checker->catalogue, place.pass))
		return;
	json_put(checker->passes, place.pass, json_text(json_get_words(event, "verdict")));
	json_array_append(checker->present->results, event);
}

static void take_control(struct trace_checker *checker, json_t *event)
{
	const char *outcome = json_get_words(event, "outcome");
	const char *pass = trace_place_of(checker->previous).pass;
	const struct command_case *control =
		catalogue_control(checker->catalogue, json_get_words(event, "name"));

	if (control && pass && recorded_helper(checker->catalogue, pass) == control &&
	    has_verdict(checker->previous, VERDICT_FAIL) &&
	    !text_equal(outcome, control_outcome_name(control->use.on_failure)))
		complain(checker, event,
			 "the control's outcome does not follow from its failed step");
	checker->is_voided |= text_equal(outcome, control_outcome_name(CONTROL_VOIDS_PASS));
	json_array_append(checker->present->results, event);
}

/* The results so far may be those of a try that was abandoned, and need not be in results.json. */
static void take_repeat(struct trace_checker *checker, const json_t *event)
{
	const struct exchanges *exchanges = &checker->summary->exchanges;
	struct trace_place place = trace_place_of(event);

	if (place.pass &&
	    text_equal(json_get_text(checker->passes, place.pass), verdict_name(VERDICT_FAIL)))
		complain(checker, event, "a step has failed before, and a failure is not repeated");
	if (place.pass && place.step > 0 && trace_event_is(checker->previous, "decrypted") &&
	    exchanges->is_answered)
		complain(checker, event,
			 "the answer has a valid MAC, and such an answer is not repeated");
	checker->has_repeat = true;
	checker->present->first = json_array_size(checker->present->results);
}

/* By its last result, which may come from before a cut. */
static bool is_done(const struct traced_case *traced, const char *pass, unsigned number)
{
	for (size_t i = json_array_size(traced->results); i-- > 0;) {
		const json_t *event = json_array_get(traced->results, i);
		struct trace_place place = trace_place_of(event);

		if (place.step == number && text_equal(place.pass, pass))
			return has_verdict(event, VERDICT_PASS) ||
			       has_verdict(event, VERDICT_NOT_RUN);
	}
	return false;
}

static bool has_every_step(const struct trace_checker *checker, const struct command_case *test,
			   const char *pass)
{
	for (size_t i = 0; i < test->steps.count; i++) {
		unsigned number = test->steps.each[i].number;

		if (number > 0 && !is_done(checker->present, pass, number))
			return false;
	}
	return true;
}

static void check_verdict(const struct trace_checker *checker, const json_t *event)
{
	const struct command_case *test = commands_of(checker, trace_place_of(event).case_id);
	bool is_complete = json_object_size(checker->passes) > 0 ||
			   (checker->present->segments > 1 && checker->present->first > 0);
	bool has_failed = false;
	const char *pass = NULL;
	json_t *last = NULL;

	json_object_foreach(checker->passes, pass, last)
	{
		has_failed |= text_equal(json_string_value(last), verdict_name(VERDICT_FAIL));
		is_complete = is_complete && test && has_every_step(checker, test, pass);
	}
	if (has_failed && !has_verdict(event, VERDICT_FAIL))
		complain(checker, event, "a step has failed, but the verdict is not fail");
	else if (has_verdict(event, VERDICT_PASS) && checker->is_voided)
		complain(checker, event, "the verdict is pass, but a control voids it");
	else if (has_verdict(event, VERDICT_PASS) && test && !is_complete)
		complain(checker, event, "the verdict is pass, but not every step has passed");
}

static void check_event(struct trace_checker *checker, json_t *event)
{
	const char *pass = trace_place_of(event).pass;
	bool has_moved = !is_same_place(event, checker->previous);
	struct error problem;

	if (!exchanges_follow(&checker->summary->exchanges, event, &problem))
		complain(checker, event, problem.text);
	if (trace_event_is(event, "response") &&
	    (has_moved || !trace_event_is(checker->previous, "command")))
		complain(checker, event, "this response has no command");
	if (has_moved || trace_event_is(checker->previous, "step"))
		checker->has_exchange = false;
	checker->has_exchange |= trace_event_is(event, "command");
	if (!checker->present)
		return;
	if (has_moved && pass && !json_object_get(checker->passes, pass) &&
	    !recorded_helper(checker->catalogue, pass))
		json_put(checker->passes, pass, json_null());
	if (trace_event_is(event, "step"))
		take_step(checker, event);
	else if (trace_event_is(event, "control"))
		take_control(checker, event);
	else if (trace_event_is(event, REPEAT_EVENT))
		take_repeat(checker, event);
	else if (trace_event_is(event, "verdict"))
		check_verdict(checker, event);
}

static void take_event(void *self, size_t line, json_t *event)
{
	struct trace_checker *checker = self;
	const char *id = trace_place_of(event).case_id;

	checker->line = line;
	if (checker->traffic)
		traffic_add_event(checker->traffic, line, event);
	if (!id)
		checker->present = NULL;
	else if (!text_equal(id, trace_place_of(checker->previous).case_id))
		begin_segment(checker, event, id);
	if (checker->played->has_inputs)
		check_event(checker, event);
	if (checker->present && trace_event_is(event, "verdict")) {
		json_decref(checker->present->verdict);
		checker->present->verdict = json_incref(event);
	}
	json_decref(checker->previous);
	checker->previous = json_incref(event);
}

struct replay_reader trace_check_begin(struct trace_summary *summary, struct audit *audit,
				       const struct run_replay *played, struct traffic *traffic)
{
	*summary =
		(struct trace_summary){ .checker = memory_alloc(1, sizeof(struct trace_checker)) };
	*summary->checker = (struct trace_checker){ .audit = audit,
						    .played = played,
						    .catalogue = &played->catalogue,
						    .traffic = traffic,
						    .summary = summary,
						    .passes = json_object() };
	return (struct replay_reader){ take_event, summary->checker };
}

void trace_check_end(struct trace_summary *summary)
{
	struct trace_checker *checker = summary->checker;
	const struct replay *played = &checker->played->replay;
	struct replay lines;
	struct error error;

	summary->is_read = checker->line == played->lines && played->size == played->text.size;
	if (summary->is_read)
		return;
	if (!replay_open(&lines, checker->audit->folder, &error))
		audit_say(checker->audit->problems, "%s", error.text);
	for (json_t *event = replay_take(&lines, NULL); event; event = replay_take(&lines, NULL)) {
		if (lines.lines > checker->line)
			take_event(checker, lines.lines, event);
		json_decref(event);
	}
	for (size_t i = 0; i < json_array_size(lines.problems); i++)
		audit_say(checker->audit->problems, "%s",
			  json_string_value(json_array_get(lines.problems, i)));
	summary->is_read = !lines.has_stopped && lines.size == lines.text.size;
	replay_close(&lines);
}

void trace_summary_free(struct trace_summary *summary)
{
	if (summary->checker) {
		json_decref(summary->checker->previous);
		json_decref(summary->checker->last_step);
		json_decref(summary->checker->passes);
	}
	free(summary->checker);
	for (size_t i = 0; i < summary->count; i++) {
		json_decref(summary->cases[i].verdict);
		json_decref(summary->cases[i].results);
	}
	free(summary->cases);
	buckets_free(&summary->ids);
	exchanges_free(&summary->exchanges);
}
