#include "runner/sample/card_checks.h"

#include "formats/iso7816/status.h"
#include "runner/interpreter/card_progress.h"
#include "runner/ledger/ledger_guard.h"
#include "runner/sample/gap.h"
#include "runner/steps/given.h"
#include "runner/steps/step_type.h"

void card_usage_add(struct card_usage *usage, const struct command_case *test)
{
	const struct gap *gap = given_gap(&test->given);

	usage->will_change |= test->info.irreversible;
	if (!usage->by_puk && gap && gap->password == PASSWORD_PUK)
		usage->by_puk = gap;
	for (size_t i = 0; i < test->steps.count; i++)
		usage->puk_uses += step_spends_puk(&test->steps.each[i]);
}

static void check_protocols(struct preflight *preflight, const struct sample *sample)
{
	const struct ics_ca_key *declared = &sample->ics->ca_keys[0];
	const struct ca_info *offered = &sample->card.offer.info;
	const struct named_group *group = group_name(sample->card.ca_group);

	if (!pace_info_fits(&sample->ics->pace[0], &sample->pace))
		preflight_note(preflight, "protocols", CHECK_DIFFERS,
			       "the card lacks the PACE of the ICS, and has %s",
			       pace_info_label(&sample->pace).text);
	if (offered->elliptic != declared->info.elliptic ||
	    offered->cipher != declared->info.cipher ||
	    (declared->group && declared->group != group))
		preflight_note(
			preflight, "protocols", CHECK_DIFFERS,
			"the card's Chip Authentication is not that of the ICS, but uses %s and %s",
			group ? group->name : "explicit parameters", cipher_name(offered->cipher));
}

bool card_check_access(struct preflight *preflight, struct card_setup *setup)
{
	if (card_perform(setup, "open")) {
		preflight_note(preflight, "access", CHECK_OK,
			       "the CAN and set S_01 open the eSign application");
		check_protocols(preflight, setup->sample);
		if (setup->sample->ics->csca.size == 0 && !setup->sample->is_throwaway)
			preflight_note(preflight, "signer", CHECK_UNDECIDED,
				       "EF.CardSecurity verifies, but the ICS names no CSCA for "
				       "its signer");
		return true;
	}
	if (!link_is_lost(preflight->link))
		preflight_note(preflight, "access", CHECK_STOPS, "%s", setup->error.text);
	link_halt(preflight->link, &setup->error); /* no ledger can be kept for an unknown card */
	return false;
}

/* Many cards share their key for Chip Authentication, so the CAN takes part. */
struct label card_fingerprint(const struct sample *sample)
{
	struct buffer marks = { 0 };

	buffer_put(&marks, sample->card.ca_key);
	buffer_put(&marks, view_of_text(sample->card.secrets[SECRET_CAN].text));
	struct label fingerprint = ledger_guard_fingerprint_of(buffer_view(&marks));
	buffer_free(&marks);
	return fingerprint;
}

/* VERIFY without data asks for a PIN's state (ISO/IEC 7816-4). Not every card tells. */
static bool shows_pin(struct card_setup *setup)
{
	struct sample *sample = setup->sample;
	const struct apdu apdu = { .ins = INS_VERIFY,
				   .p1p2 = VERIFY_PIN | sample->ics->esign.profile.pin_reference };
	const struct response *response = &sample->terminal.response;
	unsigned tries = 0;

	bool ok = false;

	do {
		link_forget_irregular(sample->terminal.link);
		ok = terminal_ask(&sample->terminal, "VERIFY", &apdu);
	} while (!ok && repeats_doubt_work(sample->terminal.link, "VERIFY", NULL) &&
		 card_perform(setup, "open"));
	return ok && status_counts_tries(response->status, &tries) && tries > 0;
}

static void check_start(struct preflight *preflight, struct card_setup *setup)
{
	const struct sample *sample = setup->sample;
	const struct card_state *state = &sample->card.state;
	const char *cure = "'emrtdtest esign reset' removes both";

	if (!card_fits(sample, START_OF_TEST_PLAN))
		preflight_note(
			preflight, "state", CHECK_STOPS,
			"by its ledger the card has %s, but the cases start with neither; %s",
			card_state_label(state, sample->ics->esign.profile.retry_counter).text,
			cure);
	else if (shows_pin(setup))
		preflight_note(
			preflight, "state", CHECK_STOPS,
			"the card has an eSign-PIN that its ledger does not know of, and perhaps "
			"a key; %s",
			cure);
	else
		preflight_note(preflight, "state", CHECK_OK,
			       "neither the card nor its ledger shows an eSign-PIN or a key");
}

static void check_password(struct preflight *preflight, struct sample *sample,
			   const struct gap *gap)
{
	const char *name = gap_password_name(gap->password);

	if (terminal_reset(&sample->terminal) && gap_select_password(sample, gap))
		preflight_note(preflight, name, CHECK_OK,
			       "the %s may be used: MSE:Set AT gives %04X", name,
			       sample->terminal.response.status);
	else if (!link_is_lost(preflight->link))
		preflight_note(preflight, name, CHECK_STOPS, "%s", sample->terminal.error.text);
}

static void announce(struct preflight *preflight, const struct sample *sample,
		     const struct card_usage *usage)
{
	unsigned initial = sample->ics->esign.profile.puk_use_counter;
	unsigned used = sample->card.state.puk_uses;
	unsigned left = used < initial ? initial - used : 0;

	if (usage->resets)
		preflight_note(
			preflight, "cost", CHECK_NOTICE,
			"this terminates the card's eSign-PIN and its signature key for good; "
			"the PUK is not used");
	else if (usage->puk_uses > left)
		preflight_note(
			preflight, "cost", CHECK_STOPS,
			"the run needs the PUK, which has had its %u uses; leave out the case "
			"that unblocks with --skip",
			initial);
	else
		preflight_note(
			preflight, "cost", CHECK_NOTICE,
			"%s sets, blocks and terminates the eSign-PIN, generates and terminates "
			"signature keys, and spends %u of the %u uses that the PUK has left",
			usage->will_change ? "this run" : "with --irreversible, the unit",
			usage->will_change ? usage->puk_uses : 1, left);
}

void card_check_state(struct preflight *preflight, struct card_setup *setup,
		      const struct card_usage *usage)
{
	const struct command_case *first = catalogue_procedure(setup->catalogue, "set-pin");
	struct sample *sample = setup->sample;

	if (usage->will_change && !usage->resets && !usage->is_under_way)
		check_start(preflight, setup);
	if (usage->will_change && first && given_gap(&first->given))
		check_password(preflight, sample, given_gap(&first->given));
	if (usage->by_puk && certset_certificate(sample->set, usage->by_puk->terminal))
		check_password(preflight, sample, usage->by_puk);
	if (!error_is_set(&preflight->stop) && !link_is_lost(preflight->link))
		announce(preflight, sample, usage);
}
