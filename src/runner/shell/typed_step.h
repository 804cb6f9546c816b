/* One typed step, read and checked by the code that reads suites, as a case of its own. */
#ifndef RUNNER_SHELL_TYPED_STEP_H
#define RUNNER_SHELL_TYPED_STEP_H

#include "runner/suite/catalogue.h"

struct typed_step {
	struct xml_file file;
	struct command_case test;
	struct step *step;    /* NULL for preconditions, which are `test.given` */
	bool is_given;        /* they are a whole <given>, which starts with a power cycle */
	bool has_expectation; /* without one, any sound answer passes */
	bool has_form;        /* it names the protection of the answer */
};

struct typed_step_source {
	const char *line;
	unsigned number; /* unless the line has its own */
	bool is_plain;
	struct xml_schema *schema;
	const struct catalogue *catalogue;
};

/* True for the names of step types, and for "given". */
bool typed_step_is_known(const char *name);

/* The caller frees `typed` in either case. */
bool typed_step_read(const struct typed_step_source *source, struct typed_step *typed,
		     struct error *error);
void typed_step_free(struct typed_step *typed);

#endif
