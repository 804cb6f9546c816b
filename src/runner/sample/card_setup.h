/*
 * Brings a signature card into the state that a case starts from. In a whole run of a sound card
 * each case leaves what the next needs; this is for after a failure, a gap or an interruption.
 */
#ifndef RUNNER_SAMPLE_CARD_SETUP_H
#define RUNNER_SAMPLE_CARD_SETUP_H

#include "runner/sample/card_demand.h"
#include "runner/sample/sample.h"
#include "runner/suite/catalogue.h"

struct progress;

struct card_setup {
	struct sample *sample;
	const struct catalogue *catalogue;
	const char *case_id; /* that the trace files the commands under */
	struct error error;
	enum verdict verdict;  /* of the latest procedure */
	bool has_returned_use; /* of the PUK, since the card has not shown that it was spent */
	bool is_abandoned;
	/* some work has stopped at a doubt about an answer, to be done again */ /* of a
										    function
										    that
										    returns
										    false */
};

/* One of suites/esign/esign-procedures.xml. */
bool card_perform(struct card_setup *setup, const char *procedure);

bool card_fits(const struct sample *sample, struct card_demand demand);

/* Leaves the card without PIN and key, whatever is known of it. Nothing here uses the PUK. */
bool card_reset(struct card_setup *setup);

/* Prepares and runs a case, and distrusts what a failed one leaves behind. */
void card_run_case(struct card_setup *setup, const struct command_case *test,
		   struct progress *progress, struct case_result *result);

#endif
