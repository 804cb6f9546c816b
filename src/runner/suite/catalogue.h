/*
 * Every case for one kind of sample, a passport or a signature card, in the order of a run: layer 7
 * first, the irreversible units last.
 */
#ifndef RUNNER_SUITE_CATALOGUE_H
#define RUNNER_SUITE_CATALOGUE_H

#include "rules/rule.h"
#include "runner/suite/suite.h"

/* Exactly one of `rule` and `commands` is set. */
struct entry {
	const struct case_info *info;
	const struct rule *rule;
	const struct command_case *commands;
	bool is_own;               /* from a suite of the laboratory */
	const struct entry *after; /* an earlier one, or NULL */
};

/* Those of suites/procedures.xml. */
enum procedure {
	PROCEDURE_AUTHORISE,
	PROCEDURE_SHORT_LIVED_TERMINAL,
	PROCEDURE_MONTH_LONG_TERMINAL,
	PROCEDURE_MONTH_LONG_DV,
	PROCEDURE_LONG_LIVED_DV,
	PROCEDURE_COUNT,
};

struct catalogue {
	struct suite *suites;
	size_t suite_count;
	size_t shipped_count; /* the suites after these are the laboratory's own */
	struct entry *entries;
	size_t count;
	const struct command_case *procedures[PROCEDURE_COUNT];
};

/* For passports. The caller frees `catalogue` in either case. */
bool catalogue_load(struct catalogue *catalogue, struct error *error);

/* The suites in these files, in this order, instead of the shipped ones. */
bool catalogue_load_files(struct catalogue *catalogue, const char *const *paths, size_t count,
			  struct error *error);

/*
 * The shipped suites for a sample with these profiles, and then those in `paths`. Their cases come
 * before the irreversible ones if they can.
 */
bool catalogue_load_own(struct catalogue *catalogue, unsigned profiles, const char *const *paths,
			size_t count, struct error *error);

/* The same from the copies in a run folder, of which the first `shipped` were the shipped ones. */
bool catalogue_load_kept(struct catalogue *catalogue, unsigned profiles, const char *folder,
			 const char *const *names, size_t count, size_t shipped,
			 struct error *error);

/* The name of a shipped suite, such as "suites/ISO7816_H.xml". NULL beyond the last. */
const char *catalogue_shipped_suite(unsigned profiles, size_t index);

/* NULL if there is none. */
const struct command_case *catalogue_procedure(const struct catalogue *catalogue, const char *id);

/* Those that the case needs and the set lacks, or 0. */
unsigned entry_missing_profiles(const struct entry *entry, unsigned declared)
	__attribute__((nonnull));

void catalogue_free(struct catalogue *catalogue);

#endif
