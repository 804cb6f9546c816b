/*
 * Files and answers from a sample, over a link that glitches and from a chip that ends the session
 * at any error. Each function opens a session as needed, and repeats what may have been a glitch.
 */
#ifndef RUNNER_SAMPLE_FETCH_H
#define RUNNER_SAMPLE_FETCH_H

#include "runner/sample/sample.h"

/* How to reach a state of the chip, starting with a power cycle. */
struct opener {
	enum session_kind kind;
	bool (*open)(struct sample *sample, void *context);
	void *context;
};

/* The application by the preferred protocol; and the master file, in plain. */
extern const struct opener application_opener, master_file_opener;

/*
 * After a failure, whose cause is in the terminal. True if the work is to be done again from a
 * power cycle: the link may be to blame, or the terminal will now read in another way. The repeat
 * is then on record, and the attempts that have just failed are forgotten. If repeats have
 * settled nothing, the failure becomes the reader's.
 */
bool sample_should_repeat(struct sample *sample);

/* Goes on in the session of the last call here, if it is of that kind and nothing came between. */
bool sample_ensure_session(struct sample *sample, const struct opener *opener);

/* Lets the next call here go on in the present session, or makes it open a new one. */
void sample_keep_session(struct sample *sample, enum session_kind kind);
void sample_leave_session(struct sample *sample);

/* Reads a file into `files` once a run. A failure is repeated from memory. */
bool sample_fetch(struct sample *sample, enum lds_file file, enum read_extent extent);
bool sample_fetch_with(struct sample *sample, enum lds_file file, enum read_extent extent,
		       const struct opener *opener);

/*
 * Sends a command that changes nothing, protected if the session is. True for any answer that is
 * the chip's own; the terminal then has it, and also words for it as a refusal.
 */
bool sample_ask(struct sample *sample, const char *name, const struct apdu *apdu,
		const struct opener *opener);

#endif
