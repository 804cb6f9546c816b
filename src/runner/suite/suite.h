/* A file of command cases, as suites/suite.xsd describes it. */
#ifndef RUNNER_SUITE_SUITE_H
#define RUNNER_SUITE_SUITE_H

#include "base/xml/xml_file.h"
#include "results/results.h"
#include "runner/steps/step.h"
#include "runner/suite/profile.h"

/* What a case is repeated for. */
enum {
	EACH_ACCESS_PROTOCOL = 1 << 0,
	EACH_PACE_INFO = 1 << 1,
	EACH_3DES_KEY = 1 << 2,
	EACH_CA_INFO = 1 << 3,
};

enum {
	CASE_CONTROL_LIMIT = 4
};

struct control_use {
	bool is_control;
	bool comes_before;
	bool is_fresh; /* it runs for each case that names it, and with one access protocol */
	enum control_outcome on_failure;
};

struct command_case {
	struct case_info info;
	struct profile_list profiles; /* the catalogue finds them */
	bool is_procedure;            /* so is a control */
	struct control_use use;
	unsigned each;
	const char *control_ids;                                 /* separated by spaces, or NULL */
	const struct command_case *controls[CASE_CONTROL_LIMIT]; /* the catalogue finds them */
	const char *after;      /* the case that must have passed, or NULL */
	struct step_list given; /* the preconditions */
	struct step_list steps;
	char *purpose;
	char *reading;
	char *profile_text;
};

struct suite {
	struct xml_file file;
	const char *plan_name; /* whose folder has it, or NULL; the catalogue sets it */
	struct command_case *cases;
	size_t count;
};

/* The caller frees `suite` in either case. */
bool suite_load(const char *path, struct xml_schema *schema, struct suite *suite,
		struct error *error);
void suite_free(struct suite *suite);

/* Goes through the preconditions and the steps, with the preconditions inside those. */
struct step_iterator {
	const struct command_case *test;
	size_t given, step, inner;
	unsigned number; /* of the step that the latest one is or lies in */
};

/* NULL after the last. */
const struct step *step_iterator_next(struct step_iterator *iterator);

#endif
