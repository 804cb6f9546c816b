#include "runner/ledger/ledger_guard.h"

struct label ledger_guard_fingerprint_of(struct view marks)
{
	const size_t size = 6;
	struct buffer digest = { 0 };

	hash_put(&digest, HASH_SHA256, marks);
	struct label fingerprint = label_hex(view_head(buffer_view(&digest), size));
	buffer_free(&digest);
	return fingerprint;
}

struct label ledger_guard_fingerprint(const struct inventory *inventory)
{
	return ledger_guard_fingerprint_of(buffer_view(&inventory->files[FILE_DG14]));
}

static void halt_unless(const struct ledger_guard *guard, bool ok, struct error *error)
{
	if (!ok)
		error_set(error, "the sample's ledger cannot be kept: %s", error->text);
	if (!ok || (guard->replay && replay_halts(guard->replay, error)))
		link_halt(guard->sample->terminal.link, error);
}

void ledger_guard_begin(struct ledger_guard *guard, const struct inventory *inventory,
			bool will_change)
{
	const struct sample *sample = guard->sample;
	struct ledger *ledger = &guard->ledger;
	struct error error;
	bool ok = true;

	if (guard->ledger_dir)
		ok = ledger_open(ledger, guard->ledger_dir, sample->ics->sample_id,
				 ledger_guard_fingerprint(inventory).text, &error) &&
		     trust_ledger_observe(ledger, sample->set,
					  buffer_view(&inventory->files[FILE_CVCA]), &error) &&
		     (!will_change || ledger_save(ledger, &error));
	halt_unless(guard, ok, &error);
	const char *last = ledger_last_run(ledger);
	if (guard->was_last && last && !text_equal(last, guard->run)) {
		error_set(&error,
			  "another run has changed the sample since this one was cut off (the one "
			  "of %s); make a new set with 'emrtdtest certs renew'",
			  last);
		link_halt(sample->terminal.link, &error);
	}
}

/* Another run may have come between two executions: the ledger has what it left. */
void ledger_guard_begin_card(struct ledger_guard *guard, const char *fingerprint, bool will_change,
			     bool has_history)
{
	struct sample *sample = guard->sample;
	struct ledger *ledger = &guard->ledger;
	struct error error;
	bool ok = !guard->ledger_dir || ledger_open(ledger, guard->ledger_dir,
						    sample->ics->sample_id, fingerprint, &error);

	halt_unless(guard, ok, &error);
	if (link_is_lost(sample->terminal.link))
		return;
	ok = card_recall_state(&sample->card, has_history, &error) ||
	     error_locate(&error, "%s", ledger->folder ? ledger->folder : "the trace");
	halt_unless(guard, ok && (!will_change || !ledger->root || ledger_save(ledger, &error)),
		    &error);
}

void ledger_guard_end(struct ledger_guard *guard)
{
	ledger_close(&guard->ledger);
}

void ledger_guard_observe(struct ledger_guard *guard, struct view cvca)
{
	struct ledger *ledger = &guard->ledger;
	struct error error;

	halt_unless(guard,
		    !ledger->root || trust_ledger_observe(ledger, guard->sample->set, cvca, &error),
		    &error);
}

void ledger_guard_announce(struct ledger_guard *guard, const char *case_id, const struct step *step)
{
	const struct certset *set = guard->sample->set;
	const struct set_certificate *sent = step_certificate(step, set);

	if (!sent || step_effect(step, set) != CHIP_EFFECT_PERMANENT) {
		ledger_guard_announce_values(guard, case_id, step->number, "a command of the suite",
					     json_object());
		return;
	}
	const char *id = step->inputs.certificates[0];
	const struct presented_certificate certificate = presented_from_set(set, sent);
	ledger_guard_announce_certificate(guard, case_id, step->number, id, &certificate);
}

void ledger_guard_announce_certificate(struct ledger_guard *guard, const char *case_id,
				       unsigned step, const char *action,
				       const struct presented_certificate *certificate)
{
	const struct ledger_cause cause = { guard->run, case_id, step, action };
	struct ledger *ledger = &guard->ledger;
	struct error error;

	halt_unless(guard,
		    !ledger->root || trust_ledger_announce(ledger, certificate, &cause, &error),
		    &error);
}

void ledger_guard_settle(struct ledger_guard *guard, enum ledger_outcome outcome)
{
	struct error error;

	ledger_settle(&guard->ledger, outcome);
	halt_unless(guard, !guard->ledger.root || ledger_save(&guard->ledger, &error), &error);
}

void ledger_guard_leave_unknown(struct ledger_guard *guard)
{
	struct error error;

	ledger_leave_unknown(&guard->ledger);
	halt_unless(guard, !guard->ledger.root || ledger_save(&guard->ledger, &error), &error);
}

void ledger_guard_announce_values(struct ledger_guard *guard, const char *case_id, unsigned step,
				  const char *action, json_t *values)
{
	const struct ledger_cause cause = { guard->run, case_id, step, action };
	struct ledger *ledger = &guard->ledger;
	struct error error;

	if (ledger->root)
		ledger_announce(ledger, &cause, json_incref(values));
	json_decref(values);
	halt_unless(guard, !ledger->root || ledger_save(ledger, &error), &error);
}

void ledger_guard_settle_values(struct ledger_guard *guard, enum ledger_outcome outcome,
				json_t *values)
{
	struct ledger *ledger = &guard->ledger;
	json_t *pending = json_object_get(ledger->root, "pending");

	if (json_is_object(pending)) /* the history shows what came of it, not what was feared */
		json_put(pending, "values", json_incref(values));
	json_object_update(ledger_state(ledger), values);
	json_decref(values);
	ledger_guard_settle(guard, outcome);
}
