#include "runner/interpreter/doubt.h"

#include "formats/iso7816/status.h"
#include "runner/apps/application.h"
#include "terminal/commands.h"

static bool abandon(struct pass_context *pass)
{
	pass->doubts.is_abandoned = true;
	pass_conclude(pass->result, VERDICT_INCONCLUSIVE, "the link may have glitched");
	return false;
}

/* Outside the application a chip has no DG1. Inside, it selects the file or wants a session. */
static bool lacks_dg1(struct terminal *terminal)
{
	struct buffer storage = { 0 };
	const struct apdu apdu =
		command_select_file(lds_file_info(FILE_DG1)->address.fid, &storage);
	bool lacks = terminal_transmit(terminal, &apdu, false) &&
		     terminal->response.status == SW_FILE_NOT_FOUND;

	buffer_free(&storage);
	return lacks;
}

/* A chip that has lost power has forgotten its application. Some hide their files even there. */
static bool has_lost_power(struct pass_context *pass)
{
	struct terminal *terminal = pass->terminal;
	struct link *link = terminal->link;

	if (link->repeats.mode != REPEATS_ON || link->repeats.hides_power_loss ||
	    !link->is_in_application || !pass->sample->driver->has_lds_files)
		return false;
	trace_move(link->trace, (struct trace_place){ .case_id = pass->place.case_id });
	bool is_outside = lacks_dg1(terminal);
	if (is_outside && terminal_reset(terminal) && terminal_select_application(terminal))
		link->repeats.hides_power_loss = lacks_dg1(terminal);
	trace_move(link->trace, pass->place);
	if (!is_outside || link->repeats.hides_power_loss)
		return false;
	link_forget_irregular(link);
	link->repeats.hides_power_loss = !repeats_doubt_work(
		link, "SELECT", "the chip has left the application, as after a loss of power");
	return !link->repeats.hides_power_loss;
}

bool doubt_allows_session(struct pass_context *pass)
{
	bool is_due = pass->doubts.has_plain_refusal && pass_goes_on(pass) &&
		      pass->terminal->response.protection != PROTECTION_VALID;

	pass->doubts.has_plain_refusal = pass->doubts.has_session = false;
	return !is_due || !has_lost_power(pass) || abandon(pass);
}

/* No reader makes this up. A step that cannot be repeated is judged by it even where success was
 * due. */
static bool is_undue_success(const struct pass_context *pass)
{
	const struct response *response = &pass->terminal->response;

	bool is_bare = pass->terminal->link->answer.origin == ORIGIN_UNPROTECTED;

	return response->protection == PROTECTION_NONE && pass->step &&
	       (!step_allows_success(pass->step) || (is_bare && pass->test->info.irreversible)) &&
	       (response->status == SW_OK ||
		(response->status == SW_END_OF_FILE && response->data.size > 0));
}

/* Outside the application, a plain command would get "not found" or "no file" rather than 6982. */
static bool power_loss_explains(const struct link_answer *answer)
{
	return answer->status != SW_OK &&
	       (answer->origin == ORIGIN_UNPROTECTED || answer->status != SW_ACCESS_DENIED);
}

static bool lists_status(const struct step *step, uint16_t status)
{
	for (size_t i = 0; step && i < step->expectation.status_count; i++) {
		if (step->expectation.statuses[i] == status)
			return true;
	}
	return false;
}

static void remark_on_pass(struct pass_context *pass, enum doubt doubt)
{
	const struct link *link = pass->terminal->link;

	if (link->repeats.mode == REPEATS_UNRECORDED ||
	    (doubt == DOUBT_CONFIRMED && lists_status(pass->step, link->answer.status)))
		return;
	pass_conclude(pass->result, VERDICT_PASS,
		      "step %u passes on a bare %04X, which a reader can make too; %s",
		      pass->place.step, link->answer.status,
		      doubt == DOUBT_CONFIRMED ? "it came again in a repeat"
					       : "no repeat has confirmed it");
}

static bool question_answer(struct pass_context *pass, enum verdict verdict)
{
	struct link *link = pass->terminal->link;
	enum doubt doubt = repeats_doubt_answer(link);

	pass->doubts.is_confirmed = doubt == DOUBT_CONFIRMED;
	if (doubt == DOUBT_REPEAT)
		return abandon(pass);
	if (doubt == DOUBT_UNSETTLED) {
		pass_conclude(
			pass->result, VERDICT_INCONCLUSIVE,
			"step %u: the answers differ from one repeat to the next; check the reader",
			pass->place.step);
		return false;
	}
	if (verdict == VERDICT_PASS && link->answer.origin == ORIGIN_UNCLEAR)
		remark_on_pass(pass, doubt);
	return true;
}

static bool sends_link(const struct pass_context *pass)
{
	const struct certset *set = pass->sample->set;
	const struct set_certificate *sent = pass->step ? step_certificate(pass->step, set) : NULL;

	return pass->test->info.irreversible && sent &&
	       certset_effect(set, sent) == EFFECT_TRUST_POINT;
}

/* A link certificate that was taken cannot be sent again, so the next one stands for the repeat. */
static bool repeats_last_link(const struct pass_context *pass)
{
	const struct link *link = pass->terminal->link;

	return sends_link(pass) && text_equal(link->repeats.unseen.text, link->answer.words.text);
}

bool doubt_allows_verdict(struct pass_context *pass, enum verdict verdict)
{
	const struct link *link = pass->terminal->link;
	bool has_exchange = link->apdus > pass->doubts.apdus_before_step;

	bool had_session = pass->doubts.has_session;

	pass->doubts.is_confirmed = false;
	pass->doubts.has_session = pass->terminal->response.protection == PROTECTION_VALID;
	if (has_exchange && pass->doubts.has_session && sends_link(pass))
		pass->terminal->link->repeats.unseen = (struct label){ "" };
	if (!pass_goes_on(pass) || !link->answer.command ||
	    (!has_exchange && verdict != VERDICT_FAIL) ||
	    pass->terminal->response.protection == PROTECTION_VALID)
		return true;
	/* In the master file, another file may have the same identifier, and be free to read. */
	if (verdict == VERDICT_FAIL && is_undue_success(pass))
		return pass->test->info.irreversible || !has_lost_power(pass) || abandon(pass);
	if (repeats_last_link(pass))
		return true;
	/* Outside the application, only a repeat shows that a session did not end by a loss of
	 * power. */
	if (verdict != VERDICT_PASS || link->answer.origin == ORIGIN_UNCLEAR ||
	    (link->answer.origin == ORIGIN_UNPROTECTED && had_session && !link->is_in_application))
		return question_answer(pass, verdict);
	pass->doubts.has_plain_refusal |=
		link->is_in_application && power_loss_explains(&link->answer);
	return true;
}
