/* The controls that find what no printed step is about, each on a chip with that defect. */
#include "rig.h"
#include "runner/interpreter/interpreter.h"
#include "suites.h"

static struct rig *rig;
static struct transport sound;
static void (*after_command)(struct view response);

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	enum transport_result result = sound.ops->exchange(self, command, response, error);

	if (command.at[1] == INS_SECURITY_OPERATION)
		after_command(buffer_view(response));
	return result;
}

/* `tamper` gets at the chip's memory after each certificate. */
static void open_rig(void (*tamper)(struct view response))
{
	static struct transport_ops ops;

	rig = rig_open("demo");
	rig->sample.runs_controls = true;
	sound = rig->link.transport;
	ops = *sound.ops;
	ops.exchange = tamper ? exchange : ops.exchange;
	after_command = tamper;
	rig->link.transport.ops = &ops;
}

/* The case must pass. Returns the outcome of its last control. */
static enum control_outcome outcome_of(const char *id)
{
	struct case_result result = { 0 };

	interpret_case(&rig->sample, rig_entry(rig, id)->commands, id, &result);
	ck_assert_msg(result.verdict == VERDICT_PASS, "%s: %s", id, result.reason);
	enum control_outcome outcome = result.control_count
					       ? result.controls[result.control_count - 1].outcome
					       : CONTROL_HELD;
	case_result_free(&result);
	return outcome;
}

static void fill_without_variety(void *self, uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		bytes[i] = (uint8_t)(i + 1);
	(void)self;
}

START_TEST(a_challenge_that_comes_again_is_found)
{
	const struct entropy constant = { .fill = fill_without_variety };

	open_rig(NULL);
	rig->chip->data.quirks = UINT64_C(1) << QUIRK_SECOND_CHALLENGE_REFUSED;
	if (_i)
		rig->chip->entropy = &constant;
	ck_assert_int_eq(outcome_of("ISO7816_K_10"), _i ? CONTROL_FINDING : CONTROL_HELD);
}
END_TEST

static void list_a_refused_key(struct view response)
{
	struct known_key *second = &rig->chip->trust.points[TERMINAL_INSPECTION][1];

	if (response.at[response.size - 2] == 0x90 || second->key)
		return;
	*second = rig->chip->session.imported;
	rig->chip->session.imported.key = NULL;
}

START_TEST(a_refused_link_that_changes_ef_cvca_is_found)
{
	open_rig(list_a_refused_key);
	ck_assert_int_eq(outcome_of("ISO7816_J_44"), CONTROL_FINDING);
}
END_TEST

static void keep_the_old_padding(struct view response)
{
	struct known_key *key = &rig->chip->session.imported;

	(void)response;
	if (key->role == ROLE_TERMINAL && key->scheme.kind == SIGNATURE_RSA_PSS)
		key->scheme.kind = SIGNATURE_RSA;
}

START_TEST(a_migration_that_cannot_authenticate_is_found)
{
	open_rig(keep_the_old_padding);
	for (int number = 3; number <= 5; number++)
		ck_assert_int_eq(outcome_of(label_format("ISO7816_M_%d", number).text),
				 CONTROL_HELD);
	ck_assert_int_eq(outcome_of("ISO7816_N_1"), CONTROL_FINDING);
}
END_TEST

/* Here the interpreter runs alone, without the probe of the date that a run puts before it. */
START_TEST(a_second_run_of_a_date_case_proves_nothing)
{
	struct label id = label_format("ISO7816_M_%d", _i + 1);
	struct case_result result = { 0 };

	open_rig(NULL);
	ck_assert_int_eq(outcome_of(id.text), CONTROL_HELD);
	interpret_case(&rig->sample, rig_entry(rig, id.text)->commands, id.text, &result);
	ck_assert_uint_eq(result.pass_count, 0);
	ck_assert_int_eq(result.verdict, VERDICT_INCONCLUSIVE);
	case_result_free(&result);
}
END_TEST

void add_control_tests(TCase *cases)
{
	add_test(cases, a_challenge_that_comes_again_is_found, 2);
	add_test(cases, a_refused_link_that_changes_ef_cvca_is_found, 1);
	add_test(cases, a_migration_that_cannot_authenticate_is_found, 1);
	add_test(cases, a_second_run_of_a_date_case_proves_nothing, 2);
}
