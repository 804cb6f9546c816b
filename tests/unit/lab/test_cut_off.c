/* Units M and N, cut off at each APDU in turn, and resumed from the trace and the ledger. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "chip/os/state.h"
#include "lab/sample_in_lab.h"
#include "runner/ledger/trust_ledger.h"
#include "runner/steps/step_type.h"
#include "scratch.h"
#include "suites.h"

enum {
	LINK_COMMAND_SIZE = 400, /* only links carry their curve */
	LINKS = 5,
};

struct fixture {
	struct chip *chip;
	struct transport card;
	size_t apdus;
	size_t cut_at; /* the APDU at which the card is lost, or 0 */
	bool delivers; /* that APDU still reaches the chip */
	bool cut_a_certificate;
	size_t links; /* that have reached the chip */
};

static struct lab lab;
static struct fixture fixture;

static void open_ledger(struct ledger *ledger)
{
	struct error error;

	ck_assert(ledger_find(ledger, lab.folder, "CUT", &error) && ledger->root);
}

/* The key must be safe before the chip can come to depend on it. */
static void assert_link_is_announced(void)
{
	struct ledger ledger;

	open_ledger(&ledger);
	ck_assert(trust_ledger_is_in_doubt(&ledger));
	ledger_settle(&ledger, LEDGER_TAKEN);
	char *key = trust_ledger_link_file(&ledger, "key");
	ck_assert(key && access(key, R_OK) == 0);
	free(key);
	ledger_close(&ledger);
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	bool is_cut = ++fixture.apdus == fixture.cut_at;
	bool is_certificate = command.at[1] == INS_SECURITY_OPERATION;

	(void)self;
	if (!is_cut || fixture.delivers) {
		if (is_certificate && command.size > LINK_COMMAND_SIZE) {
			assert_link_is_announced();
			fixture.links++;
		}
		fixture.card.ops->exchange(fixture.card.self, command, response, error);
	}
	if (!is_cut)
		return TRANSPORT_OK;
	fixture.cut_a_certificate = is_certificate;
	error_set(error, "the card was removed");
	return TRANSPORT_LOST;
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	(void)self;
	return fixture.card.ops->power_cycle(fixture.card.self, atr, error);
}

static void execute(struct run *run, struct link *link, const struct replay *replay)
{
	static struct sample sample;
	const struct run_options options = { .sample = &sample,
					     .ledger_dir = replay ? NULL : lab.folder,
					     .replay = replay };

	sample_init(&sample, &lab.ics, &lab.set, link);
	if (replay)
		sample.terminal.source = &replay->entropy;
	run_execute(run, &options);
	sample_free(&sample);
}

static void execute_on_card(struct run *run, struct trace *trace)
{
	static const struct transport_ops ops = { exchange, power_cycle, NULL };
	struct link link = { .transport = { &ops, NULL, "test" }, .trace = trace };

	execute(run, &link, NULL);
	link.transport.ops = NULL; /* the chip stays */
	link_close(&link);
	trace_close(trace);
}

/* As a new process would: with nothing but the folder. */
static void resume(struct run *run)
{
	struct replay replay;
	struct error error;
	struct link link;

	run_free(run);
	run_init(run, &lab.catalogue, lab.decisions);
	ck_assert(replay_open(&replay, lab.folder, &error));
	while (replay.next && !replay.has_stopped) {
		json_decref(replay_take(&replay, NULL)); /* "start" or "resume" */
		replay_attach(&replay, &link);
		execute(run, &link, &replay);
		replay_detach(&replay, &link);
	}
	ck_assert_msg(json_array_size(replay.problems) == 0, "cut at %zu: %s", fixture.cut_at,
		      json_string_value(json_array_get(replay.problems, 0)));
	struct trace *trace = trace_reopen(lab.folder, &error);
	trace_resume(trace, replay.lines, replay.size);
	replay_close(&replay);
	execute_on_card(run, trace);
}

static void assert_nothing_is_lost(const struct run *run)
{
	const struct date last = { 2026, 10, 31 };
	struct ledger ledger;
	struct date date;

	for (size_t i = 0; i < run->results.count; i++) {
		if (!lab.decisions[i].runs)
			continue;
		const struct case_result *result = &run->results.cases[i];
		const struct command_case *test = lab.catalogue.entries[i].commands;
		size_t steps = 0;

		ck_assert_msg(result->verdict == VERDICT_PASS, "cut at %zu: %s: %s", fixture.cut_at,
			      result->info->id, result->reason);
		for (size_t j = 0; j < test->steps.count; j++)
			steps += !test->steps.each[j].type->starts_session;
		ck_assert_uint_eq(result->passes[0].step_count, steps);
		ck_assert_uint_eq(result->control_count, test->controls[0] != NULL);
		ck_assert(result->control_count == 0 ||
			  result->controls[0].outcome == CONTROL_HELD);
	}
	ck_assert_uint_eq(fixture.links, LINKS);
	ck_assert_int_eq(date_compare(fixture.chip->trust.today, last), 0);
	open_ledger(&ledger);
	ck_assert(!ledger_pending(&ledger) && trust_ledger_date(&ledger, &date));
	ck_assert_int_eq(date_compare(date, last), 0);
	ck_assert_str_eq(trust_ledger_primary(&ledger), "DETESTCADE013");
	ledger_close(&ledger);
}

static void begin(struct run *run, size_t cut_at, bool delivers)
{
	struct error error;

	fixture.chip = chip_personalise(&lab.ics, &lab.set, &error);
	fixture.card = chip_transport(fixture.chip);
	fixture.apdus = fixture.links = 0;
	fixture.cut_at = cut_at;
	fixture.delivers = delivers;
	ck_assert(folder_create(lab.folder, &error));
	run_init(run, &lab.catalogue, lab.decisions);
	execute_on_card(run, trace_create(lab.folder, &error));
}

static void end(struct run *run)
{
	assert_nothing_is_lost(run);
	run_free(run);
	transport_close(&fixture.card);
	remove_tree(lab.folder);
}

/* False if the run is over before that APDU. */
static bool cut_and_resume(size_t cut_at, bool delivers)
{
	struct run run;

	begin(&run, cut_at, delivers);
	bool was_cut = fixture.apdus >= cut_at;
	ck_assert(run_has_work(&run) == was_cut);
	if (was_cut)
		resume(&run);
	end(&run);
	return was_cut;
}

/* Only for a certificate does it matter to the chip whether the last command reached it. */
START_TEST(a_run_is_cut_off_at_each_apdu_in_turn)
{
	size_t cut_at = 1;

	lab_open(&lab, "ISO7816_[MN]_*");
	for (; cut_and_resume(cut_at, true); cut_at++) {
		if (fixture.cut_a_certificate)
			cut_and_resume(cut_at, false);
	}
	ck_assert_uint_gt(cut_at, 150);
	lab_close(&lab);
}
END_TEST

START_TEST(a_run_is_cut_off_again_and_again)
{
	const uint32_t longest_execution = 110;
	struct run run;

	lab_open(&lab, "ISO7816_[MN]_*");
	for (int round = 0; round < 3; round++) {
		begin(&run, 1 + seeded_number(longest_execution), true);
		for (int executions = 1; run_has_work(&run); executions++) {
			ck_assert_int_lt(executions, 100);
			fixture.cut_at = fixture.apdus + 1 + seeded_number(longest_execution);
			fixture.delivers = seeded_number(2);
			resume(&run);
		}
		end(&run);
	}
	lab_close(&lab);
}
END_TEST

void add_cut_off_tests(TCase *cases)
{
	add_test(cases, a_run_is_cut_off_at_each_apdu_in_turn, 1);
	add_test(cases, a_run_is_cut_off_again_and_again, 1);
}
