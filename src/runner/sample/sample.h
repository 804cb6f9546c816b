/*
 * The chip under test, with what a run has learnt about it, and the procedures that prepare a
 * case. A function that returns false leaves the cause in the terminal.
 */
#ifndef RUNNER_SAMPLE_SAMPLE_H
#define RUNNER_SAMPLE_SAMPLE_H

#include "certset/certset.h"
#include "ics/ics.h"
#include "runner/sample/access.h"
#include "runner/sample/card.h"
#include "runner/suite/suite.h"
#include "terminal/files.h"
#include "terminal/protocols.h"

/* The advice at the end of a failure to open a sample. The second takes a protocol's name. */
#define CHECK_PASSWORD "check the "
#define MRZ_IS_RIGHT "the MRZ is right, since %s works with it"

/* Something that is tried once: its failure is repeated from memory, not on the chip. */
struct attempt {
	bool succeeded;
	struct error problem;
	enum failure_kind failure;
	size_t failed_at; /* the count of APDUs then */
	bool is_whole;    /* of a file: it was read to its end */
	bool is_absent;   /* of a file: the chip says that it has none */
};

enum session_kind {
	SESSION_NONE,
	SESSION_MASTER_FILE,
	SESSION_MASTER_FILE_PROTECTED,
	SESSION_APPLICATION,
	SESSION_AUTHORISED, /* with the rights to DG3 and DG4 */
};

/* A session that fetch.h may go on in, as long as the link's counts stay as they are. */
struct session_mark {
	enum session_kind kind;
	size_t apdus;
	size_t power_cycles;
};

/* What a control has shown, so that it runs once for each access protocol. */
struct control_memory {
	const struct command_case *control;
	enum access access;
	enum control_outcome outcome;
	char *observed;
};

struct sample {
	const struct ics *ics;
	const struct application_driver *driver;
	const struct certset *set; /* NULL without Terminal Authentication */

	bool is_throwaway; /* made for this run, with a document signer of its own */
	bool runs_controls;
	bool lacks_access_control; /* as the checks have found; its cases then run without a survey
				    */
	bool is_unprotected; /* it has no access control, so selecting the application opens it */
	struct mrz mrz;      /* the statement's, or with a CAN alone that of DG1; may stay empty */
	bool has_sought_mrz;
	struct terminal terminal;
	struct session_mark session;

	struct buffer files[FILE_COUNT];
	struct buffer *superseded; /* earlier readings, into which views may still point */
	size_t superseded_count;
	struct attempt reading[FILE_COUNT];
	struct attempt survey;
	struct attempt opening[ACCESS_COUNT];
	struct attempt chip_authentication;

	struct security_infos card_access;
	struct pace_info pace; /* the one in use */
	bool has_run_pace;     /* with success, though the rest of the opening may have failed */
	bool names_pace_parameters;
	struct buffer card_security; /* what that file signs */
	struct security_infos dg14;
	struct group *ca_groups[SECURITY_INFO_MAX]; /* of the keys in DG14, once they are needed */
	struct view ca_elements[SECURITY_INFO_MAX];

	struct buffer liveness;     /* the command that shows a session to be alive */
	struct error no_liveness;   /* why it cannot, if so */
	struct buffer trust_points; /* EF.CVCA as preconditions last read it */
	struct signature_card card; /* of the eSign application */
	struct control_memory *controls;
	size_t control_count;
};

/* The sample must not move in memory afterwards. */
void sample_init(struct sample *sample, const struct ics *ics, const struct certset *set,
		 struct link *link);
void sample_free(struct sample *sample);

/* The survey of its application's driver, once a run. Everything below needs it. */
bool sample_survey(struct sample *sample);

/* Reads EF.CardAccess and DG14, and tries the liveness command. */
bool sample_survey_passport(struct sample *sample);

/* From EF.CardAccess: the first PACE that the ICS declares, or else any that can be used. */
bool sample_choose_pace(struct sample *sample);

/* PACE if the sample has it and it works, else BAC. */
enum access sample_preferred_access(const struct sample *sample);
struct file_address sample_address(const struct sample *sample, enum lds_file file);

/* The "Open ePassport Application" procedure, inside the present channel if there is one. */
bool sample_open(struct sample *sample, enum access access, bool allows_can);

/* The same after a power cycle, with repeats. It chooses the kind of PACE if that is not done. */
bool sample_open_afresh(struct sample *sample, enum access access, bool allows_can);

/* After PACE, in the master file: the proof of its mapping, if any, against EF.CardSecurity. */
bool sample_check_mapping_proof(struct sample *sample);

/* A command that every sound session answers: one byte of DG1, or its SELECT if the chip needs
 * that. */
struct apdu sample_harmless_command(const struct sample *sample);

/* The ciphers that DG14 gives one of its keys, a bit for each. Without any info, that is 3DES. */
unsigned sample_ca_ciphers(const struct sample *sample, size_t key);

/* Fails if that key of DG14 is unusable. */
bool sample_ca_choice(struct sample *sample, size_t key, enum cipher cipher,
		      struct ca_choice *choice);

/* With the first key of DG14. */
bool sample_chip_authentication(struct sample *sample);
bool sample_passive_authentication(struct sample *sample);
bool sample_active_authentication(struct sample *sample);

/* Reads a file into `files` in the present session. */
bool sample_read(struct sample *sample, enum lds_file file, enum read_extent extent);

/* The same, but goes on after what an earlier reading under secure messaging has brought. */
bool sample_read_rest(struct sample *sample, enum lds_file file, enum read_extent extent);

/* The same, unless it has been read. */
bool sample_read_once(struct sample *sample, enum lds_file file);

/* True, once, after a failure that a new session with another way of reading may get past. */
bool sample_may_retry(struct sample *sample);

/* Records how a first try went, unless it was the reader that failed. Returns `ok`. */
bool attempt_note(struct attempt *attempt, const struct terminal *terminal, bool ok);

/* False, with the cause in the terminal again, if it has failed and never worked. */
bool attempt_allowed(const struct attempt *attempt, struct terminal *terminal);

#endif
