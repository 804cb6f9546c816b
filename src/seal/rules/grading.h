/* Turns what a verifier said of a seal into the verdict of its case. */
#ifndef SEAL_RULES_GRADING_H
#define SEAL_RULES_GRADING_H

#include "seal/rules/variant.h"

enum answer_kind {
	ANSWER_NONE, /* the seal was not tried */
	ANSWER_ACCEPT,
	ANSWER_REJECT,
	ANSWER_ERROR, /* a crash, a time-out, or no answer that the contract knows */
};

struct answer {
	enum answer_kind kind;
	bool is_asked_for; /* for ANSWER_NONE: the form has a row for it */
	struct label how;  /* "exit status 1" */
	char *reason;      /* its own, or NULL */
	bool may_be_noise; /* the reason came on standard error */
};

void grade_answer(const struct variant *variant, bool as_printed, const struct answer *answer,
		  struct case_result *result);

/* A rejection proves nothing if the valid seal is not accepted. `answers` is by variant_at(). */
void grade_control(const struct variant *variant, const struct answer *answers,
		   struct case_result *result);

#endif
