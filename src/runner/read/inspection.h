/* Reads a sample as an inspection system would, and authenticates it. */
#ifndef RUNNER_READ_INSPECTION_H
#define RUNNER_READ_INSPECTION_H

#include "formats/departures.h"
#include "runner/engine/run.h"
#include "runner/read/control_centre.h"

/* In the inputs of the run folder. */
#define KEPT_MRZ "mrz.txt"
#define KEPT_CSCAS "cscas.der"
#define KEPT_CSCA_DEPARTURES "csca-findings.json"
#define KEPT_DEFECTS "defect-list.der"
#define KEPT_CENTRE "control-centre.json"

struct inspection {
	struct ics *ics;           /* has the MRZ and the sample's id, and gets what is found */
	const struct certset *set; /* for DG3 and DG4, or NULL */
	struct buffer cscas;       /* as formats/x509/csca.h has them; may be empty */
	struct departures csca_departures; /* of the files that they came from */
	bool judges_signer;                /* by the certificate cases too */
	struct buffer defects;             /* the content of a defect list; may be empty */
	struct control_centre centre;      /* instead of the set's keys, if it can be asked */
	const char *ledger_dir;      /* of ledgers, if the centre may change a chip that lasts */
	const struct replay *replay; /* or NULL */
	struct link *link;
	const struct entropy *entropy;
};

/* The procedures that it needs. The caller frees `catalogue` in either case. */
bool inspection_load_catalogue(struct catalogue *catalogue, struct catalogue_source source,
			       struct error *error);

bool inspection_has_case(const char *id);

/* `run` needs a catalogue but no decisions. It gets the verdicts, the files and the ATR. */
void inspection_perform(const struct inspection *inspection, struct run *run);

void inspection_free(struct inspection *inspection);

/* Takes the inputs from those of a run folder, and a control centre's answers from its trace. */
bool inspection_load_kept(const char *inputs, struct replay *replay, struct inspection *inspection,
			  struct error *error);

#endif
