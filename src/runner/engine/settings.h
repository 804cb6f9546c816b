/*
 * What a run depends on beside its input files and the chip. Each execution begins by putting these
 * into the trace, from where it is resumed and judged again.
 */
#ifndef RUNNER_ENGINE_SETTINGS_H
#define RUNNER_ENGINE_SETTINGS_H

#include "link/trace.h"
#include "runner/sample/sample.h"
#include "runner/suite/selection.h"

/* The strings are borrowed, and any may be NULL. */
struct settings {
	const char *command; /* "run", "read" or "reset" */

	/* These hold for the whole run. */
	struct selection selection;
	const char *started;
	struct text_list
		suites; /* their file names; settings_record() takes them from the catalogue */

	bool runs_controls;
	bool is_throwaway;
	bool judges_signer;

	size_t revision; /* of the engine; settings_record() writes the present one */
	bool through_reader;
	bool ignores_checks;
	bool retries_password;
	enum repeat_mode repeats;
	const char *glitches; /* those of a simulated link, in words */
	const char *reader;   /* the transport's name */
	size_t reader_max_input;
	const char *fault;
	const char *chip; /* these three are absolute paths */
	const char *certificates;
	const char *ledger;
};

/* Writes the events "subject" and "settings". `set` may be NULL. */
void settings_record(const struct settings *settings, const char *sample_id,
		     const struct catalogue *catalogue, const struct certset *set,
		     struct trace *trace);

/* The result borrows from both events, and is freed with settings_free(). */
struct settings settings_read(const json_t *subject, const json_t *event);
void settings_free(struct settings *settings);

/*
 * Makes a run folder's certificates, which come without private keys, stand for the set of an
 * execution: it lacks what that lacked, and its public keys verify what that signed.
 */
void settings_restore_set(const json_t *event, struct certset *set);

/* Tells the link whose answers to expect, and whether to repeat. `ics` may be NULL. */
void settings_init_link(const struct settings *settings, const struct ics *ics, struct link *link);

void settings_init_sample(const struct settings *settings, const struct ics *ics,
			  const struct certset *set, struct link *link, struct sample *sample);

#endif
