/* What a sample and its reader show of themselves to commands that change nothing. */
#ifndef RUNNER_SAMPLE_INVENTORY_H
#define RUNNER_SAMPLE_INVENTORY_H

#include "runner/sample/sample.h"

enum capability_state {
	CAPABILITY_UNDECIDED,
	CAPABILITY_WORKS,
	CAPABILITY_FAILS,
	CAPABILITY_READER_FAILS,
};

struct capability {
	enum capability_state outcome;
	struct error cause; /* if it fails */
};

struct inventory {
	struct features present, absent; /* one that is in neither could not be told */
	struct features likely;          /* of those, the files that it denies access to */
	bool opened;
	bool is_unprotected;         /* no protocol opens it, and its files can be read in plain */
	struct capability bac, pace; /* PACE is tried only if the statement has it */
	struct capability extended_length;
	struct capability reset;

	struct buffer files[FILE_COUNT]; /* EF.CardAccess, EF.COM, DG14 and EF.CVCA */
	struct security_infos card_access;
	struct security_infos dg14;
	struct ics_ca_key keys[SECURITY_INFO_MAX]; /* those of DG14, as a statement has them */
	bool has_dg14;                             /* and it makes sense */
	struct error dg14_problem;                 /* why it was not read, if it was not */

	struct reading_habits habits; /* these two are set by inventory_discover() alone */
	struct label remark;
};

/* Free it with inventory_free(). Whatever the statement denies is looked for all the same. */
struct inventory *inventory_take(struct sample *sample);
void inventory_free(struct inventory *inventory);

/* False, with the cause and what to check, if no protocol opened the sample. */
bool inventory_check_opened(const struct inventory *inventory, struct error *error);

/*
 * For a sample without a statement: `ics` has only the MRZ, and gets the protocols, keys and files
 * that are found. It may point into the inventory afterwards.
 */
struct inventory *inventory_discover(struct ics *ics, struct link *link,
				     const struct entropy *entropy);

/* Gives a new sample for that statement the files and the habits that the discovery has found. */
void inventory_prepare_sample(const struct inventory *inventory, struct sample *sample);

/* Notes whether the sample has one more file, which it is asked to select. */
void inventory_look_for(struct sample *sample, struct inventory *inventory, enum lds_file file,
			enum feature feature);

/* Such as "3DES AES-128". */
struct label inventory_ciphers_label(unsigned ciphers);

/* True if EF.COM lists the data group. */
bool inventory_lists(const struct inventory *inventory, enum lds_file file);

#endif
