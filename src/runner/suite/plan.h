/* A test plan, as suites/plan.xsd describes it: its profiles, and its units in their order. */
#ifndef RUNNER_SUITE_PLAN_H
#define RUNNER_SUITE_PLAN_H

#include "base/text_list.h"
#include "base/xml/xml_file.h"
#include "runner/suite/profile.h"

#define PLAN_FILE "plan.xml"

/* Strings belong to the file. The units are its elements <suite> and <rules>. */
struct plan {
	struct xml_file file;
	const char *name;
	const char *standard;
	const char *application;
	bool is_default;
	struct profile *profiles;
	size_t profile_count;
};

/* Starts zero-initialised. The caller frees it whether or not loading succeeds. */
struct plans {
	struct plan *each;
	size_t count;
};

/* Every plan in a folder of suites/, in the order of their names. */
bool plans_load_all(struct plans *plans, struct error *error);

/* The shipped plans with these names or, if there are none, the application's default ones. */
bool plans_load_shipped(struct plans *plans, const char *application, struct text_list names,
			struct error *error);

/* Whether each name is that of a shipped plan for the application. The error lists the plans. */
bool plans_check_names(const char *application, struct text_list names, struct error *error);

/* Those with these names in a run's folder `inputs`. A folder that names none is of 0.2.0. */
bool plans_load_kept(struct plans *plans, const char *application, const char *inputs,
		     struct text_list names, struct error *error);

void plans_free(struct plans *plans);

/* Each gives NULL if there is none of that name. */
const struct plan *plans_find(const struct plans *plans, const char *name);
const struct profile *plan_profile(const struct plan *plan, const char *name);

#endif
