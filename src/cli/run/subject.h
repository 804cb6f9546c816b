/* The chip that a command is about: on a reader, in a folder, or made for the occasion. */
#ifndef CLI_RUN_SUBJECT_H
#define CLI_RUN_SUBJECT_H

#include "chip/chip.h"
#include "cli/cli.h"

extern const struct cli_option option_ledger, option_reset_pause, option_answer_time;

/* Exactly one of the first three is set. */
struct subject_choice {
	const char *reader; /* empty for the one that holds a card */
	const char *chip;
	bool simulates;
	const struct fault *fault; /* or NULL */
	unsigned pause_ms;         /* of a power cycle on a reader */
	unsigned answer_seconds;
};

/* Reads --reset-pause and --answer-time. */
bool subject_read_pause(const struct arguments *arguments, struct subject_choice *choice,
			struct error *error);
bool subject_check(const struct subject_choice *choice, struct error *error);

/* If no subject is named, it is the only card on any reader. Call it before subject_check(). */
void subject_default(struct subject_choice *choice);

/* For the reader that a run folder names. A folder alone never leads to another machine. */
bool subject_may_recall(const char *reader, struct error *error);

/* For a command with the options of cli.h. */
bool subject_choose(const struct arguments *arguments, struct subject_choice *choice,
		    struct error *error);

/* NULL for none. */
const char *subject_fault_name(const struct subject_choice *choice);

/* `ics` and `set` shape a throwaway chip. Anything but EXIT_CLEAN comes with an error. */
enum exit_status subject_connect(const struct subject_choice *choice, const struct ics *ics,
				 const struct certset *set, struct transport *transport,
				 struct error *error);

#endif
