/*
 * The chip under test, with what a run has learnt about it, and the procedures that prepare a
 * case. A function that returns false leaves the cause in the terminal.
 */
#ifndef RUNNER_SAMPLE_H
#define RUNNER_SAMPLE_H

#include "certset/certset.h"
#include "ics/ics.h"
#include "runner/suite.h"
#include "terminal/files.h"
#include "terminal/protocols.h"

/* Something that is tried once: its failure is repeated from memory, not on the chip. */
struct attempt {
	bool succeeded;
	struct error problem;
};

struct sample {
	const struct ics *ics;
	const struct certset *set; /* NULL without Terminal Authentication */

	bool is_throwaway; /* made for this run, with a document signer of its own */
	struct terminal terminal;

	struct buffer files[FILE_COUNT];
	struct attempt reading[FILE_COUNT];
	struct attempt survey;
	struct attempt opening[ACCESS_COUNT];
	struct attempt chip_authentication;

	struct pace_info pace;
	bool names_pace_parameters;
	struct security_infos dg14;
	struct ca_choice ca;
	struct group *ca_group;
};

/* The sample must not move in memory afterwards. */
void sample_init(struct sample *sample, const struct ics *ics, const struct certset *set,
		 struct link *link);
void sample_free(struct sample *sample);

/* Reads EF.CardAccess and DG14, once a run. Everything below needs them. */
bool sample_survey(struct sample *sample);

/* PACE if the sample has it and it works, else BAC. */
enum access sample_preferred_access(const struct sample *sample);
struct file_address sample_address(const struct sample *sample, enum lds_file file);

/* The "Open ePassport Application" procedure, inside the present channel if there is one. */
bool sample_open(struct sample *sample, enum access access, bool allows_can);

bool sample_chip_authentication(struct sample *sample);
bool sample_passive_authentication(struct sample *sample);
bool sample_active_authentication(struct sample *sample);

/* Reads a file into `files` in the present session. */
bool sample_read(struct sample *sample, enum lds_file file, enum read_extent extent);

/* Records how a first try went, unless it was the reader that failed. Returns `ok`. */
bool attempt_note(struct attempt *attempt, const struct terminal *terminal, bool ok);

/* False, with the cause in the terminal again, if it has failed and never worked. */
bool attempt_allowed(const struct attempt *attempt, struct terminal *terminal);

#endif
