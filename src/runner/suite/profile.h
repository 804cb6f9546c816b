/* A profile of a test plan: a name for a condition on the ICS, by which cases are selected. */
#ifndef RUNNER_SUITE_PROFILE_H
#define RUNNER_SUITE_PROFILE_H

#include <libxml/xpath.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/lds/feature.h"

struct ics;

struct profile {
	const char *name;
	const xmlNode *element;      /* NULL for one that no plan defines */
	xmlXPathCompExpr *condition; /* NULL if it is just `feature` */
	enum feature feature;
};

/* The caller frees `profile` in either case. */
bool profile_read(const xmlNode *element, struct profile *profile, struct error *error);
void profile_free(struct profile *profile);

/* False if the condition cannot be evaluated on this statement. */
bool profile_check(const struct profile *profile, const struct ics *ics, struct error *error);

/* The profiles that a case needs. Starts zero-initialised, and borrows from the plans. */
struct profile_list {
	struct profile *each;
	size_t count;
};

/* Keeps the order in which reports list them: features first. A name is added once. */
void profile_list_add(struct profile_list *list, struct profile profile);
void profile_list_free(struct profile_list *list);
bool profile_list_names(const struct profile_list *list, const char *name);

/* The names with spaces between. The caller frees them. */
char *profile_list_text(const struct profile_list *list);

/* How many hold for the statement, if it had `features`. `missing` gets the names of the others. */
size_t profile_list_test(const struct profile_list *list, const struct ics *ics,
			 const struct features *features, struct label *missing);

bool profile_list_holds(const struct profile_list *list, const struct ics *ics);

#endif
