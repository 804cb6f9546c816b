/* Fetches what a rule judges from the chip, each file once a run. */
#ifndef RUNNER_LAYER7_H
#define RUNNER_LAYER7_H

#include "runner/catalogue.h"
#include "runner/sample.h"

void layer7_run(struct sample *sample, const struct catalogue *catalogue, const struct rule *rule,
		struct case_result *result);

#endif
