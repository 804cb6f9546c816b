#include "runner/engine/preparation.h"

#include <stdlib.h>

#include "runner/sample/set_match.h"
#include "runner/suite/set_checks.h"

/* The default plans cannot do without one. In the others, only a few cases need it. */
static bool takes_set(const struct preparation *preparation, const char *certificates)
{
	const struct plans *plans = &preparation->catalogue.plans;
	bool is_wanted = certificates || preparation->ics.ta.certificates;

	for (size_t i = 0; i < plans->count; i++)
		is_wanted |= plans->each[i].is_default;
	return is_wanted && ics_has(&preparation->ics, FEATURE_TA);
}

bool preparation_load(struct preparation *preparation, const char *ics_path,
		      const char *certificates, struct text_list own_suites,
		      const struct selection *selection, struct error *error)
{
	return ics_load(ics_path, &preparation->ics, error) &&
	       preparation_complete(preparation, certificates, own_suites, selection, error);
}

bool preparation_complete(struct preparation *preparation, const char *certificates,
			  struct text_list own_suites, const struct selection *selection,
			  struct error *error)
{
	struct catalogue *catalogue = &preparation->catalogue;
	const struct ics *ics = &preparation->ics;

	if (!ics_check_sample(ics, error) ||
	    !selection_load_catalogue(selection, ics, own_suites, catalogue, error))
		return false;
	preparation->decisions = selection_decide(catalogue, ics, selection, error);
	run_init(&preparation->run, catalogue, preparation->decisions);
	return preparation->decisions &&
	       (!takes_set(preparation, certificates) ||
		set_load_for_ics(certificates, &preparation->ics, &preparation->set, error)) &&
	       catalogue_check_against_set(catalogue, preparation_set(preparation), error) &&
	       ics_obtain_secrets(&preparation->ics, error);
}

const struct certset *preparation_set(const struct preparation *preparation)
{
	return preparation->set.root ? &preparation->set : NULL;
}

void preparation_free(struct preparation *preparation)
{
	run_free(&preparation->run);
	free(preparation->decisions);
	certset_free(&preparation->set);
	catalogue_free(&preparation->catalogue);
	ics_free(&preparation->ics);
}
