/* Single commands and steps on a sample, a line at a time. It prints nothing. */
#ifndef RUNNER_SHELL_SHELL_H
#define RUNNER_SHELL_SHELL_H

#include "runner/interpreter/pass.h"
#include "runner/interpreter/variant.h"
#include "runner/shell/gate.h"
#include "runner/shell/transcript.h"
#include "runner/suite/catalogue.h"

#define SHELL_ID "shell" /* the command in the settings, and the case in the trace */

enum {
	SHELL_LINE_LIMIT = 256 << 10 /* room for the longest APDU with spaces */
};

/* From the best to the worst. */
enum shell_outcome {
	SHELL_DONE,
	SHELL_UNDECIDED, /* the reader failed, or an input is missing */
	SHELL_FAILED,    /* the chip did not answer as a protocol or `expect` demands */
	SHELL_MISTAKE,   /* the line is wrong, or not allowed */
};

/* Starts zero-initialised, and must not move in memory. */
struct shell {
	/* The caller sets these, and in `gate` what its header says. All are borrowed. */
	struct sample *sample;
	const struct catalogue *catalogue;
	struct gate gate;
	struct transcript transcript;

	enum shell_outcome worst;
	bool has_ended;                  /* by `quit`, or since the link is lost */
	struct buffer files[FILE_COUNT]; /* those that `read` has read */
	struct buffer element;           /* XML that has not ended yet */

	size_t line_number;
	unsigned step_number;
	struct xml_schema schema;
	struct variant variant;
	struct pass_context pass;
};

/*
 * Opens the sample once, as a run does, for the keys that steps need and to find its ledger. If
 * that fails, it says why, and lines can still be taken.
 */
void shell_begin(struct shell *shell);

void shell_take_line(struct shell *shell, struct view line);

/* After the last line. `worst` and `files` stay until shell_free(). */
void shell_end(struct shell *shell);
void shell_free(struct shell *shell);

#endif
