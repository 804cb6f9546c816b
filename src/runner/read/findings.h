/* What an inspection gets past and reports: each departure from Doc 9303 is a finding. */
#ifndef RUNNER_READ_FINDINGS_H
#define RUNNER_READ_FINDINGS_H

#include "formats/departures.h"
#include "runner/sample/inventory.h"

/* A chip without access control, a PACE that fails, and whatever the terminal has remarked. */
void findings_on_access(struct sample *sample, const struct inventory *inventory,
			struct case_result *result);

/* Files that are named and missing, flaws of encoding, and what the data cases of Doc 9303 find. */
void findings_on_files(const struct sample *sample, const struct inventory *inventory,
		       struct case_result *result);

void findings_on_signatures(const struct departures *departures, struct case_result *result);
void findings_on_cscas(const struct departures *departures, struct case_result *result);

/* DG3 or DG4 was not read although Terminal Authentication has succeeded. */
void findings_on_refusal(const struct sample *sample, enum lds_file file,
			 struct case_result *result);

#endif
