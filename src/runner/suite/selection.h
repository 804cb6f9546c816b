/* Which cases a run takes, and why it leaves the others. */
#ifndef RUNNER_SUITE_SELECTION_H
#define RUNNER_SUITE_SELECTION_H

#include "base/text_list.h"
#include "runner/suite/catalogue.h"

struct selection {
	struct text_list plans; /* their names; none means those of the statement */
	/*
	 * As in results/case_patterns.h. None in `only` means all, or all of the lab's own;
	 * prerequisites come too.
	 */
	struct text_list only;
	struct text_list skip;
	bool irreversible;
};

/* The cases for a statement: of the plans in `selection`, or else of those that it names itself. */
bool selection_load_catalogue(const struct selection *selection, const struct ics *ics,
			      struct text_list own_suites, struct catalogue *catalogue,
			      struct error *error);

struct decision {
	bool runs;
	bool asked_for;       /* not left out by a pattern */
	enum verdict verdict; /* if it does not run */
	struct label reason;
};

/*
 * One decision for each entry, to be freed. NULL if a pattern matches no case, or leaves in doubt
 * whether an irreversible one is meant. Without a statement, every case applies.
 */
struct decision *selection_decide(const struct catalogue *catalogue, const struct ics *ics,
				  const struct selection *selection, struct error *error);

/* As short_pattern_meanings(), among the catalogue's cases. */
char *selection_meanings(const struct catalogue *catalogue, const char *pattern);

/* The case is irreversible, or needs one that is. */
bool selection_needs_irreversible(const struct entry *entry);

#endif
