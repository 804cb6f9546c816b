#include "lab/glitch_sweep.h"

#include <stdlib.h>

#include "base/system/stream.h"
#include "chip/apps/esign.h"
#include "chip/faults/fault.h"
#include "chip/os/state.h"
#include "runner/ledger/ledger.h"
#include "scratch.h"
#include "suites.h"

/* What one run has left. */
struct outcome {
	struct run run;
	json_t *chip;   /* what outlives a power cycle */
	json_t *ledger; /* its state, and any pending change */
	size_t apdus_of_checks;
};

static void ignore_event(void *self, json_t *event, struct error *error)
{
	(void)self, (void)event, (void)error;
}

static void ignore_move(void *self, const char *case_id)
{
	(void)self, (void)case_id;
}

static void ignore_case(void *self, const struct results *results, const struct decision *decision)
{
	(void)self, (void)results, (void)decision;
}

static bool never(void *self)
{
	(void)self;
	return false;
}

static void ignore_checks(void *self, const json_t *checks)
{
	(void)self, (void)checks;
}

static json_t *chip_json(const struct chip *chip)
{
	const struct known_key *points = trust_store_first_point(&chip->trust);
	const struct esign_card *card = esign_of(chip);

	return json_pack("{ss ss ss si si sb sb}", "date", date_label(chip->trust.today).text,
			 "newer", label_text(key_name_view(&points[NEWER_TRUST_POINT].name)).text,
			 "older", label_text(key_name_view(&points[OLDER_TRUST_POINT].name)).text,
			 "eid_pin_tries", (int)chip->passwords.pin_tries, "puk_uses_left",
			 (int)chip->passwords.puk_uses_left, "esign_pin",
			 card && card->memory.has_pin, "key", card && card->memory.has_key);
}

static json_t *ledger_json(const struct lab *lab)
{
	struct ledger ledger;
	struct error error;

	ck_assert(ledger_find(&ledger, lab->folder, lab->ics.sample_id, &error));
	json_t *state = ledger.root ? json_deep_copy(ledger_state(&ledger)) : json_object();
	json_object_del(state, "public_key");
	json_put(state, "pending", json_boolean(ledger_pending(&ledger) != NULL));
	ledger_close(&ledger);
	return state;
}

static void run_once(const struct sweep *sweep, unsigned apdu, struct outcome *outcome)
{
	static const struct trace_listener listener = { ignore_event, ignore_move };
	static const struct run_observer observer = { ignore_checks, ignore_case, never, NULL };
	static struct sample sample;
	const struct lab *lab = sweep->lab;
	const struct glitch_plan plan = { { { sweep->kind, apdu } }, .count = apdu > 0 };
	const struct run_options options = { .sample = &sample,
					     .ledger_dir = lab->folder,
					     .observer = &observer };
	struct error error;
	struct chip *chip = chip_personalise(&lab->ics, &lab->set, &error);
	struct link link = { .transport = glitch_transport(chip_transport(chip), &plan),
			     .trace = trace_divert(&listener, NULL),
			     .has_reader = true,
			     .repeats.mode = REPEATS_ON };

	chip_set_fault(chip, fault_by_name(sweep->fault));
	ck_assert(folder_create(lab->folder, &error));
	run_init(&outcome->run, &lab->catalogue, lab->decisions);
	sample_init(&sample, &lab->ics, &lab->set, &link);
	run_execute(&outcome->run, &options);
	outcome->chip = chip_json(chip);
	outcome->ledger = ledger_json(lab);
	outcome->apdus_of_checks = link.apdus;
	for (size_t i = 0; i < outcome->run.results.count; i++)
		outcome->apdus_of_checks -= outcome->run.results.cases[i].apdus;
	sample_free(&sample);
	trace_close(link.trace);
	link_close(&link);
	remove_tree(lab->folder);
}

static void outcome_free(struct outcome *outcome)
{
	run_free(&outcome->run);
	json_decref(outcome->chip);
	json_decref(outcome->ledger);
}

static void assert_same_json(const char *where, const json_t *clean, const json_t *glitched)
{
	char *texts[] = { json_dumps(clean, 0), json_dumps(glitched, 0) };

	ck_assert_msg(json_equal(clean, glitched), "%s: %s instead of %s", where, texts[1],
		      texts[0]);
	free(texts[0]);
	free(texts[1]);
}

static void assert_same(const char *where, const struct outcome *clean,
			const struct outcome *glitched)
{
	for (size_t i = 0; i < clean->run.results.count; i++) {
		const struct case_result *result = &glitched->run.results.cases[i];

		if (result->verdict != clean->run.results.cases[i].verdict)
			ck_abort_msg("%s: %s is %s: %s", where, result->info->id,
				     verdict_name(result->verdict), result->reason);
	}
	assert_same_json(where, clean->chip, glitched->chip);
	assert_same_json(where, clean->ledger, glitched->ledger);
}

/* Under the sanitizers, each APDU gets two of the kinds. */
static unsigned stride_of(const struct sweep *sweep)
{
	const char *takes_samples = getenv("EMRTD_TEST_SAMPLE");

	if (sweep->stride)
		return sweep->stride;
	return takes_samples && *takes_samples && !sweep->fault ? GLITCH_KIND_COUNT / 2 : 1;
}

void sweep_glitches(const struct sweep *sweep)
{
	const unsigned stride = stride_of(sweep);
	struct outcome clean;
	size_t repeats = 0;

	run_once(sweep, 0, &clean);
	ck_assert_int_eq(results_overall(&clean.run.results),
			 sweep->fault ? VERDICT_FAIL : VERDICT_PASS);
	unsigned first = 1 + (sweep->spares_checks ? (unsigned)clean.apdus_of_checks : 0);
	for (unsigned apdu = first + sweep->kind % stride; apdu <= clean.run.results.apdus;
	     apdu += stride) {
		struct outcome glitched;

		run_once(sweep, apdu, &glitched);
		assert_same(label_format("%s@%u", glitch_name(sweep->kind), apdu).text, &clean,
			    &glitched);
		repeats += json_array_size(glitched.run.results.repeats) >
			   json_array_size(clean.run.results.repeats);
		outcome_free(&glitched);
	}
	ck_assert_uint_gt(repeats, 0);
	outcome_free(&clean);
}
