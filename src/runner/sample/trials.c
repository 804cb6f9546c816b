#include "runner/sample/trials.h"

#include <stdlib.h>

#include "base/memory.h"
#include "formats/iso7816/status.h"
#include "runner/sample/fetch.h"
#include "runner/steps/step_type.h"

/* NOLINTNEXTLINE(misc-no-recursion): a called case calls no case, and a procedure nothing */
static void expect_steps(struct preflight *preflight, const struct certset *set,
			 const struct command_case *test)
{
	struct step_iterator steps = { .test = test };

	for (const struct step *step = step_iterator_next(&steps); step;
	     step = step_iterator_next(&steps)) {
		const struct set_certificate *sent = step_certificate(step, set);

		if (sent && sent->cvc.content.size > preflight->longest_certificate)
			preflight->longest_certificate = sent->cvc.content.size;
		if (text_equal(step->type->name, "active-authentication"))
			preflight->authenticates_actively = true;
		if (step->inputs.called)
			expect_steps(preflight, set, step->inputs.called);
	}
}

void preflight_expect(struct preflight *preflight, const struct certset *set,
		      const struct command_case *test)
{
	preflight->has_command_cases = true;
	expect_steps(preflight, set, test);
	for (size_t i = 0; i < CASE_CONTROL_LIMIT && test->controls[i]; i++)
		expect_steps(preflight, set, test->controls[i]);
}

/* The inventory may have ended by opening the sample, which saves a handshake. */
static void keep_fresh_session(struct sample *sample)
{
	const struct response *last = &sample->terminal.response;

	if (sample->terminal.channel.open && last->status == SW_OK &&
	    last->protection != PROTECTION_BROKEN)
		sample_keep_session(sample, SESSION_APPLICATION);
}

void trials_note(const struct trials *trials, const char *name, enum check_outcome outcome,
		 const char *format, ...)
{
	struct preflight *preflight = trials->preflight;
	va_list arguments;

	if (preflight->trial_count == TRIAL_LIMIT)
		fatal("too many trials before a run");
	struct trial *trial = &preflight->trials[preflight->trial_count++];
	*trial = (struct trial){ .name = name, .outcome = outcome };
	va_start(arguments, format);
	char *reason = text_vformat(format, arguments);
	va_end(arguments);
	error_set(&trial->reason, "%s", reason);
	free(reason);
}

void preflight_try(struct preflight *preflight, struct sample *sample, struct inventory *inventory)
{
	const struct trials trials = { preflight, sample, &sample->terminal, inventory };

	preflight->trial_count = 0;
	/* A throwaway chip has no reader, and is made from the statement. */
	if (!inventory->opened || sample->is_throwaway)
		return;
	keep_fresh_session(sample);
	trials_try_lengths(&trials);
	trials_try_declarations(&trials);
	sample_leave_session(sample);
}
