#include "runner/sample/gap.h"

#include "base/tlv.h"
#include "formats/eac/agreement_key.h"
#include "formats/iso7816/status.h"
#include "formats/lds/card_security.h"
#include "runner/interpreter/recovery.h"

/* With fewer tries left, one more refusal suspends a password, or it is suspended already. */
enum {
	SAFE_TRIES = 3,
	PACE_MESSAGES = 4 /* after MSE:Set AT; the card judges the password at the last */
};

static enum secret secret_of(enum password_kind password)
{
	if (password == PASSWORD_PIN)
		return SECRET_PIN;
	return password == PASSWORD_PUK ? SECRET_PUK : SECRET_CAN;
}

const char *gap_password_name(enum password_kind password)
{
	return secret_name(secret_of(password));
}

bool gap_survey(struct sample *sample)
{
	struct signature_card *card = &sample->card;
	struct error error;

	if (!ca2_find_offer(buffer_view(&sample->files[FILE_CARD_ACCESS]), &card->offer, &error))
		return terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER, "%s", error.text);
	group_free(card->ca_group);
	card->ca_group = agreement_parameters_decode(card->offer.domain);
	return (card->ca_group && group_is_curve(card->ca_group) == card->offer.info.elliptic) ||
	       terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER,
			     "the domain parameters of Chip Authentication in EF.CardAccess are "
			     "unusable");
}

static bool judge_retry_state(struct sample *sample, enum password_kind password)
{
	const struct signature_card *card = &sample->card;
	struct terminal *terminal = &sample->terminal;
	const char *name = gap_password_name(password);
	bool was_refused = (password == PASSWORD_PIN && card->state.eid_pin_refused) ||
			   (password == PASSWORD_PUK && card->state.puk_refused);
	unsigned tries = 0;
	bool is_counted = status_counts_tries(terminal->response.status, &tries);

	if (!is_counted && terminal->response.status != SW_OK)
		return terminal_refused(terminal,
					label_format("MSE:Set AT for PACE with the %s", name).text);
	if (is_counted && tries < SAFE_TRIES - 1)
		return terminal_fail(terminal, FAILURE_HARNESS,
				     "the %s is %s, and is left alone; free it with an eID client",
				     name, tries ? "suspended, with one try left" : "blocked");
	/* A glitch has cost a try then, which the right password gives back. */
	if (card->has_worked[secret_of(password)] && terminal->link->repeats.mode == REPEATS_ON)
		return true;
	if (card->may_retry || (!was_refused && (!is_counted || tries >= SAFE_TRIES)))
		return true;
	return terminal_fail(
		terminal, FAILURE_HARNESS,
		"the %s was refused at its last try%s; check it, and allow one more with "
		"--retry-password",
		name, is_counted ? label_format(", and has %u left", tries).text : "");
}

static bool may_start_again(struct sample *sample)
{
	struct terminal *terminal = &sample->terminal;

	return repeats_doubt_answer(terminal->link) == DOUBT_REPEAT &&
	       sample_confirm_identity(sample) && terminal_reset(terminal);
}

/* The CHAT asks for just what the terminal's certificate grants. */
bool gap_select_password(struct sample *sample, const struct gap *gap)
{
	const struct cvc *cvc = &certset_certificate(sample->set, gap->terminal)->cvc;
	bool ok = false;

	/* The caller repeats a session with the CAN. With the other two, a failure ends the run. */
	do
		ok = terminal_select_pace(&sample->terminal, &sample->pace, gap->password,
					  sample->names_pace_parameters, cvc->field[CVC_CHAT]) &&
		     judge_retry_state(sample, gap->password);
	while (!ok && gap->password != PASSWORD_CAN && may_start_again(sample));
	return ok;
}

static void note_try(struct signature_card *card, enum password_kind password, bool refused)
{
	struct card_state next = card->state;
	bool *flag = password == PASSWORD_PIN ? &next.eid_pin_refused : &next.puk_refused;

	if (*flag == refused)
		return;
	*flag = refused;
	card_settle(card, LEDGER_UNKNOWN, next);
}

static bool run_pace(struct sample *sample, enum password_kind kind)
{
	const struct password password = { kind, sample->card.secrets[secret_of(kind)].text };

	return terminal_run_pace(&sample->terminal, &sample->pace, &password);
}

static bool blame_password(struct terminal *terminal, enum password_kind kind)
{
	if (terminal->failure == FAILURE_REFUSED)
		error_set(&terminal->error, "the card refuses the %s, so check it: %s",
			  gap_password_name(kind), terminal->error.text);
	return false;
}

static void note_unknown_try(struct sample *sample, enum password_kind kind)
{
	struct signature_card *card = &sample->card;
	json_t *place = trace_place_json(sample->terminal.link->trace);

	card_announce(card, json_get_words(place, "case"), 0,
		      label_format("PACE with the %s", gap_password_name(kind)).text, card->state);
	card_settle(card, LEDGER_UNKNOWN, card->state);
	json_decref(place);
}

/*
 * Each try starts with MSE:Set AT, whose answer tells what the one before has cost. So no glitch
 * has a counted password sent again unseen.
 */
static bool try_counted_password(struct sample *sample, const struct gap *gap)
{
	struct signature_card *card = &sample->card;
	struct terminal *terminal = &sample->terminal;
	const struct link *link = terminal->link;
	bool *has_worked = &card->has_worked[secret_of(gap->password)];
	unsigned tries = 0;

	while (gap_select_password(sample, gap)) {
		size_t before = link->apdus;

		if (run_pace(sample, gap->password)) {
			note_try(card, gap->password, false);
			*has_worked = true;
			return true;
		}
		bool was_judged = link->apdus - before >= PACE_MESSAGES;
		bool is_wrong = was_judged && !*has_worked &&
				status_counts_tries(link->answer.status, &tries);
		if (was_judged && !is_wrong)
			note_unknown_try(sample, gap->password);
		size_t unsettled = link->repeats.unsettled;
		if (!is_wrong && may_start_again(sample))
			continue;
		if (was_judged && terminal->failure == FAILURE_REFUSED &&
		    link->repeats.unsettled == unsettled)
			note_try(card, gap->password, true);
		return blame_password(terminal, gap->password);
	}
	return false;
}

static bool open_channel(struct sample *sample, const struct gap *gap)
{
	struct terminal *terminal = &sample->terminal;

	if (gap->password == PASSWORD_CAN)
		return gap_select_password(sample, gap) &&
		       (run_pace(sample, PASSWORD_CAN) || blame_password(terminal, PASSWORD_CAN));
	if (!sample->card.may_change)
		return terminal_fail(terminal, FAILURE_HARNESS,
				     "the %s is used only with --irreversible",
				     gap_password_name(gap->password));
	bool ok = try_counted_password(sample, gap);
	if (!ok)
		link_halt(terminal->link, &terminal->error);
	return ok;
}

/* No MAC covers these names, so the link may have damaged them. */
static bool check_trust_point(struct terminal *terminal, const struct cvc *dv)
{
	struct view wanted = dv->field[CVC_AUTHORITY];
	struct view objects = NO_BYTES;
	struct view latest;
	struct view previous;

	tlv_unwrap(buffer_view(&terminal->response.data), TAG_DYNAMIC_DATA, &objects);
	if (!tlv_find(objects, PACE_TRUST_POINT, &latest))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "PACE with a CHAT ended without a trust point's name");
	return view_equal(latest, wanted) ||
	       (tlv_find(objects, PACE_PREVIOUS_TRUST_POINT, &previous) &&
		view_equal(previous, wanted)) ||
	       terminal_fail(
		       terminal, FAILURE_WRONG_ANSWER,
		       "the card trusts \"%s\", but the set stands under \"%s\"; make one with "
		       "'emrtdtest certs generate'",
		       label_text(latest).text, label_text(wanted).text);
}

static bool find_key(struct sample *sample, struct error *error)
{
	struct signature_card *card = &sample->card;
	struct optional_id id = card->offer.info.key;
	struct security_infos infos;
	bool found = false;

	if (!security_infos_parse(FILE_CARD_SECURITY, buffer_view(&sample->card_security), &infos,
				  error))
		return false;
	for (const struct ca_key_info *key = infos.ca_keys;
	     !found && key < infos.ca_keys + infos.ca_key_count; key++) {
		if (id.present && key->id.present && key->id.value != id.value)
			continue;
		struct group *group = agreement_key_decode(key->public_key, &card->ca_key, error);
		found = group && group_equal(group, card->ca_group);
		group_free(group);
	}
	return found || error_set(error, "EF.CardSecurity has no usable key for the Chip "
					 "Authentication that EF.CardAccess offers");
}

/* The file is read in every session, as the procedure demands, but the same bytes verify once. */
static bool passive_authentication(struct sample *sample)
{
	struct buffer *verified = &sample->card.verified_file;
	struct view csca = sample->is_throwaway ? NO_BYTES : buffer_view(&sample->ics->csca);
	struct error error;

	if (!sample_read(sample, FILE_CARD_SECURITY, READ_DECLARED))
		return false;
	struct view file = buffer_view(&sample->files[FILE_CARD_SECURITY]);
	if (verified->size > 0 && view_equal(file, buffer_view(verified)))
		return true;
	buffer_truncate(verified, 0);
	if (!card_security_open(file, csca, &sample->card_security, &error) ||
	    !eac2_check_signed(buffer_view(&sample->files[FILE_CARD_ACCESS]),
			       buffer_view(&sample->card_security), &error) ||
	    !find_key(sample, &error))
		return terminal_fail(&sample->terminal, FAILURE_WRONG_ANSWER, "%s", error.text);
	buffer_put(verified, file);
	return true;
}

bool gap_perform(struct sample *sample, const struct gap *gap)
{
	const struct signature_card *card = &sample->card;
	const struct set_certificate *own = certset_certificate(sample->set, gap->terminal);
	const struct set_key *key = &sample->set->keys[own->recipe->key];
	const struct terminal_proof proof = { &certset_certificate(sample->set, gap->dv)->cvc,
					      &own->cvc, key->private_key, key->scheme };
	struct terminal *terminal = &sample->terminal;
	struct key_pair ephemeral = { 0 };
	bool ok = open_channel(sample, gap) && check_trust_point(terminal, proof.dv) &&
		  terminal_authentication2(terminal, &proof, card->ca_group, &ephemeral) &&
		  passive_authentication(sample);
	const struct ca_choice choice = { card->offer.info, card->ca_group, card->ca_key, false };

	ok = ok && terminal_chip_authentication2(terminal, &choice, &ephemeral);
	key_pair_free(&ephemeral);
	return ok;
}
