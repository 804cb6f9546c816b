/* Passive Authentication (Doc 9303-11, 5.1) of all the files that were read from a sample. */
#ifndef RUNNER_READ_PASSIVE_H
#define RUNNER_READ_PASSIVE_H

#include "formats/departures.h"
#include "runner/read/defects.h"
#include "runner/sample/sample.h"

/*
 * Adds a pass of three steps: the signature, its signer, and each data group; and one for a defect
 * list. `departures` gets what was got past in the signatures.
 */
void passive_judge(const struct sample *sample, struct view cscas,
		   const struct document_defects *defects, struct departures *departures,
		   struct case_result *result);

/*
 * Adds the document signer as a subject, with the cases of ICAO's test standard for certificates.
 */
void passive_judge_certificate(const struct sample *sample, struct view cscas,
			       struct results *results);

#endif
