/* Spoils one answer of a sound chip at a time, and sees what becomes of the case. */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "chip/faults/fault.h"
#include "rig.h"
#include "runner/interpreter/interpreter.h"
#include "suites.h"

enum spoiling {
	EXECUTION_ERROR,
	ALTERED_DATA,
	ACCEPTANCE, /* a refusal becomes 9000 */
	READER_FAILURE
};

struct spoiler {
	struct rig *rig;
	struct transport chip;
	enum spoiling spoiling;
	size_t countdown; /* the answer that brings it to zero is spoilt */
};

/* Rewrapped with a copy of the terminal's keys, so that only the content is wrong. */
static void spoil(const struct spoiler *spoiler, struct view command, struct buffer *response)
{
	struct sm_channel reading = spoiler->rig->sample.terminal.channel;
	struct sm_channel writing = reading;
	struct buffer data = { 0 };
	uint16_t status = 0;
	bool protect = reading.open && (command.at[0] & CLA_SECURE) &&
		       sm_unwrap_response(&reading, command.at[1],
					  view_head(buffer_view(response), response->size - 2),
					  &data, &status) == SM_SOUND;

	if (spoiler->spoiling == ACCEPTANCE) {
		status = 0x9000;
	} else if (spoiler->spoiling == EXECUTION_ERROR || data.size == 0) {
		buffer_truncate(&data, 0);
		status = 0x6400;
	} else {
		data.at[data.size - 1] ^= 1;
	}
	buffer_truncate(response, 0);
	if (protect)
		sm_wrap_response(&writing, command.at[1], buffer_view(&data), status, response);
	buffer_put_number(response, status, 2);
	buffer_free(&data);
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	struct spoiler *spoiler = self;

	spoiler->chip.ops->exchange(spoiler->chip.self, command, response, error);
	if (--spoiler->countdown != 0)
		return TRANSPORT_OK;
	if (spoiler->spoiling == ACCEPTANCE &&
	    view_equal(view_after(buffer_view(response), response->size - 2), BYTES(0x90, 0x00)))
		return TRANSPORT_OK;
	if (spoiler->spoiling != READER_FAILURE) {
		spoil(spoiler, command, response);
		return TRANSPORT_OK;
	}
	error_set(error, "the reader hiccuped");
	return TRANSPORT_FAILED;
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	const struct spoiler *spoiler = self;

	return spoiler->chip.ops->power_cycle(spoiler->chip.self, atr, error);
}

static void run_once(struct rig *rig, const struct entry *entry, struct case_result *result)
{
	struct command_case test = *entry->commands;

	test.each &= ~(unsigned)(EACH_ACCESS_PROTOCOL | EACH_PACE_INFO);
	*result = (struct case_result){ 0 };
	interpret_case(&rig->sample, &test, entry->info->id, result);
}

/* A chip that is ready for the case, and on which Chip Authentication has been seen to work. */
static void prepare(struct rig *rig, const struct entry *entry)
{
	const struct entry *chain[8] = { 0 };
	struct case_result result;
	size_t count = 0;

	for (const struct entry *earlier = entry->after; earlier; earlier = earlier->after)
		chain[count++] = earlier;
	chain[count++] = rig_entry(rig, "ISO7816_K_19");
	chain[count++] =
		rig_entry(rig, ics_has(&rig->ics, FEATURE_BAC) ? "ISO7816_K_1a" : "ISO7816_K_1b");
	rig_renew(rig);
	while (count > 0) {
		run_once(rig, chain[--count], &result);
		ck_assert_int_eq(result.verdict, VERDICT_PASS);
		case_result_free(&result);
	}
}

/* False once `position` lies beyond the case's last APDU. */
static bool run_spoilt(struct rig *rig, const struct entry *entry, enum spoiling spoiling,
		       size_t position, struct case_result *result)
{
	static const struct transport_ops ops = { .exchange = exchange,
						  .power_cycle = power_cycle };

	if (position == 1 || entry->info->irreversible)
		prepare(rig, entry);
	struct spoiler spoiler = { rig, rig->link.transport, spoiling, position };
	size_t before = rig->link.apdus;
	rig->link.transport = (struct transport){ &ops, &spoiler, "spoiler" };
	run_once(rig, entry, result);
	rig->link.transport = spoiler.chip;
	return rig->link.apdus - before >= position;
}

static uint32_t steps_with(const struct case_result *result, enum verdict verdict)
{
	uint32_t steps = 0;

	for (size_t i = 0; i < result->passes[0].step_count; i++) {
		if (result->passes[0].steps[i].verdict == verdict)
			steps |= 1U << result->passes[0].steps[i].number;
	}
	return steps;
}

/* The steps that fail for some spoilt answer. `passed` gets those that an unspoilt run passes. */
static uint32_t find_failing_steps(struct rig *rig, const struct entry *entry,
				   enum spoiling spoiling, uint32_t *passed)
{
	struct case_result result;
	uint32_t failed = 0;

	for (size_t position = 1; run_spoilt(rig, entry, spoiling, position, &result); position++) {
		failed |= steps_with(&result, VERDICT_FAIL);
		ck_assert((result.verdict == VERDICT_FAIL) ==
			  (steps_with(&result, VERDICT_FAIL) != 0));
		ck_assert(spoiling != READER_FAILURE || result.verdict == VERDICT_INCONCLUSIVE);
		case_result_free(&result);
	}
	ck_assert_msg(result.verdict == VERDICT_PASS, "%s: %s", entry->info->id, result.reason);
	*passed = steps_with(&result, VERDICT_PASS);
	case_result_free(&result);
	return failed;
}

static uint32_t run_for_failing_steps(struct rig *rig, const struct entry *entry)
{
	struct case_result result;

	run_once(rig, entry, &result);
	uint32_t failed = steps_with(&result, VERDICT_FAIL);
	case_result_free(&result);
	return failed;
}

static uint32_t wrong_name_fails(struct rig *rig, const struct entry *entry)
{
	prepare(rig, entry);
	known_key_free(&rig->chip->trust.points[TERMINAL_INSPECTION][1]);
	return run_for_failing_steps(rig, entry);
}

static uint32_t short_challenge_fails(struct rig *rig, const struct entry *entry)
{
	prepare(rig, entry);
	rig->chip->fault = fault_by_name("short-challenge");
	return run_for_failing_steps(rig, entry);
}

/*
 * A case is tried on the first of these that it applies to. The end-to-end test "run" shows that
 * the examples reach every case.
 */
static const char *const examples[] = { "quick", "rsa-pss", "rsa", "mappings" };

static void mark_cases_of(const char *example, const struct catalogue *catalogue, bool *applies)
{
	char *path = rig_statement_path(example);
	struct ics ics = { 0 };
	struct error error;

	ck_assert_msg(ics_load(path, &ics, &error), "%s", error.text);
	for (size_t i = 0; i < catalogue->count; i++)
		applies[i] |= profile_list_holds(&catalogue->entries[i].profiles, &ics);
	ics_free(&ics);
	free(path);
}

static void check_cases(int example, void (*check)(struct rig *rig, const struct entry *entry))
{
	struct rig *rig = rig_open(examples[example]);
	bool *is_done = memory_alloc(rig->catalogue.count, sizeof(*is_done));
	size_t tried = 0;

	for (int i = 0; i < example; i++)
		mark_cases_of(examples[i], &rig->catalogue, is_done);
	for (size_t i = 0; i < rig->catalogue.count; i++) {
		const struct entry *entry = &rig->catalogue.entries[i];

		if (entry->commands && !is_done[i] &&
		    profile_list_holds(&entry->profiles, &rig->ics)) {
			check(rig, entry);
			tried++;
		}
	}
	free(is_done);
	ck_assert_uint_gt(tried, 0);
}

static void check_steps_can_fail(struct rig *rig, const struct entry *entry)
{
	uint32_t passed = 0;
	uint32_t failed = find_failing_steps(rig, entry, EXECUTION_ERROR, &passed);

	/* Two steps of this case send nothing; they judge the data of an earlier one. */
	if (text_equal(entry->info->id, "ISO7816_M_6"))
		failed |= find_failing_steps(rig, entry, ALTERED_DATA, &passed) |
			  wrong_name_fails(rig, entry);
	ck_assert_msg(failed == passed, "%s: steps %X fail, of %X", entry->info->id, failed,
		      passed);
	/* The sound chip gives no short challenge, so the last step of this case is skipped. */
	if (text_equal(entry->info->id, "ISO7816_K_12"))
		failed |= short_challenge_fails(rig, entry);
	ck_assert_msg(failed == (2U << entry->info->steps) - 2, "%s: only steps %X fail",
		      entry->info->id, failed);
}

START_TEST(every_step_can_fail)
{
	check_cases(_i, check_steps_can_fail);
}
END_TEST

/* The cases of 0.2.0 in which every command must succeed. */
static const char *const positive_cases[] = { "H_13", "H_14", "H_15",  "H_16",  "J_1",
					      "J_11", "K_1a", "K_1b",  "K_19",  "L_1",
					      "L_3",  "L_5",  "L_7",   "M_4",   "N_1",
					      "I_1",  "I_10", "I_11",  "I_12",  "I_13",
					      "II_1", "II_9", "II_10", "II_11", "II_12" };

static bool is_released(const char *id)
{
	char *path = path_of_resource("tests/e2e/stored/case-ids.txt");
	struct buffer ids = { 0 };
	struct error error;
	size_t offset = 0;

	ck_assert_msg(file_read(path, 1 << 20, &ids, &error), "%s", error.text);
	bool found = view_find(buffer_view(&ids), view_of_text(label_format("\n%s\n", id).text),
			       &offset);
	buffer_free(&ids);
	free(path);
	return found;
}

static bool gets_no_refusal(struct rig *rig, const struct entry *entry)
{
	struct case_result result;
	bool is_accepted = true;

	prepare(rig, entry);
	run_once(rig, entry, &result);
	for (size_t i = 0; i < result.passes[0].step_count; i++)
		is_accepted &= strstr(result.passes[0].steps[i].observed, "9000") != NULL;
	case_result_free(&result);
	return is_accepted;
}

static void check_acceptance_fails(struct rig *rig, const struct entry *entry)
{
	const char *id = entry->info->id;
	bool is_positive = !is_released(id) && gets_no_refusal(rig, entry);
	uint32_t passed = 0;

	for (size_t i = 0; i < COUNT_OF(positive_cases); i++)
		is_positive |= text_equal(id, label_format("ISO7816_%s", positive_cases[i]).text);
	ck_assert_msg((find_failing_steps(rig, entry, ACCEPTANCE, &passed) == 0) == is_positive,
		      "%s", id);
}

START_TEST(accepting_what_must_be_refused_fails)
{
	check_cases(_i, check_acceptance_fails);
}
END_TEST

static const char *const varied_cases[] = { "ISO7816_H_7", "ISO7816_J_12", "ISO7816_K_19",
					    "ISO7816_L_14", "ISO7816_M_3" };

START_TEST(a_reader_failure_at_any_apdu_is_inconclusive)
{
	struct rig *rig = rig_open("quick");
	uint32_t passed = 0;

	ck_assert_uint_eq(
		find_failing_steps(rig, rig_entry(rig, varied_cases[_i]), READER_FAILURE, &passed),
		0);
}
END_TEST

void add_interpreter_tests(TCase *cases)
{
	add_test(cases, every_step_can_fail, COUNT_OF(examples));
	add_test(cases, accepting_what_must_be_refused_fails, COUNT_OF(examples));
	add_test(cases, a_reader_failure_at_any_apdu_is_inconclusive, COUNT_OF(varied_cases));
}
