/* Every case of a run's plans and of the laboratory's own suites, in the order of the run. */
#ifndef RUNNER_SUITE_CATALOGUE_H
#define RUNNER_SUITE_CATALOGUE_H

#include "rules/rule.h"
#include "runner/suite/plan.h"
#include "runner/suite/suite.h"

/* In a catalogue that can be run, exactly one of `rule` and `commands` is set. */
struct entry {
	const struct case_info *info;
	const struct rule *rule;
	const struct command_case *commands;
	const struct plan *plan;   /* NULL for one of the laboratory's own */
	const struct entry *after; /* an earlier one, or NULL */
	struct profile_list profiles;
	bool needs_one_profile; /* rather than all */
};

struct catalogue {
	struct plans plans;
	struct suite *suites;
	size_t suite_count;
	size_t shipped_count; /* the suites after these are the laboratory's own */
	struct entry *entries;
	size_t count;
};

/* Where the cases come from. */
struct catalogue_source {
	const char *application; /* NULL for every shipped plan, which can be listed but not run */
	struct text_list plans;  /* their names; none means the application's default ones */
	struct text_list suites; /* the paths of the laboratory's own */

	/* With the folder `inputs` of a run, `suites` has the file names of all that it keeps. */
	const char *inputs;
};

/*
 * The cases of a later plan or of the laboratory come before the irreversible ones if they can.
 * The caller frees `catalogue` in either case.
 */
bool catalogue_load(struct catalogue *catalogue, const struct catalogue_source *source,
		    struct error *error);
void catalogue_free(struct catalogue *catalogue);

/* Adds the cases of a standard that needs no chip, for listing. `case_at` is NULL at the end. */
void catalogue_add_listed(struct catalogue *catalogue, const struct case_info *(*case_at)(size_t));

/* Sets each entry's `after` anew, once entries have moved. */
void catalogue_link_prerequisites(struct catalogue *catalogue);

/* Each returns NULL if there is none. */
const struct entry *catalogue_entry(const struct catalogue *catalogue, const char *id);
const struct command_case *catalogue_procedure(const struct catalogue *catalogue, const char *id);
const struct command_case *catalogue_control(const struct catalogue *catalogue, const char *id);

/* Whether the case is for the statement, if that had `features`. If not, `missing` names why. */
bool entry_applies(const struct entry *entry, const struct ics *ics,
		   const struct features *features, struct label *missing);

#endif
