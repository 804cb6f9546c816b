/* Sentences about a run as a whole, which the console and the reports share. */
#ifndef RESULTS_NOTICES_H
#define RESULTS_NOTICES_H

#include "results/results.h"

#define DRAFT_NOTICE                                                                               \
	"The statement is an unconfirmed draft: it still has the CHECK marks of 'emrtdtest "       \
	"probe'. Confirm those lines with the vendor, and remove the marks."

/*
 * Counts the repeats by command: those that confirmed an answer, or those whose answer did not come
 * again. NULL if there are none. The caller frees it.
 */
char *notice_of_repeats(const struct results *results, bool confirmed);

/* Says why no case has passed, failed or was inconclusive; or NULL. The caller frees it. */
char *notice_of_nothing_judged(const struct results *results);

#endif
