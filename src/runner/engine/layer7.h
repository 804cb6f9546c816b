/* Fetches what a rule judges from the chip, each file once a run. */
#ifndef RUNNER_ENGINE_LAYER7_H
#define RUNNER_ENGINE_LAYER7_H

#include "runner/sample/sample.h"
#include "runner/suite/catalogue.h"

/* It gains the rights to DG3 and DG4. */
#define AUTHORISE_PROCEDURE "authorise"

void layer7_run(struct sample *sample, const struct catalogue *catalogue, const struct rule *rule,
		struct case_result *result);

#endif
