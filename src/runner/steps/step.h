/* A step of a command case, or one of its preconditions. */
#ifndef RUNNER_STEPS_STEP_H
#define RUNNER_STEPS_STEP_H

#include "formats/iso7816/edit.h"
#include "formats/lds/lds.h"
#include "runner/suite/expectation.h"

struct certset;
struct command_case;
struct set_certificate;

/* What a command can leave behind in a chip, from the least to the most. */
enum chip_effect {
	CHIP_EFFECT_NONE = 1, /* 0 is a step type that has not declared one */
	CHIP_EFFECT_SESSION,  /* a power cycle undoes it */
	CHIP_EFFECT_UNKNOWN,  /* the case's author tells, by marking the case irreversible */
	CHIP_EFFECT_COUNTER,  /* it may use up a try or a use */
	CHIP_EFFECT_PERMANENT,
};

enum step_condition {
	STEP_ALWAYS,
	STEP_IF_PREVIOUS_PROTECTED,
	STEP_IF_PREVIOUS_UNPROTECTED,
	STEP_IF_PREVIOUS_SUCCEEDED
};

/* Which session keys protect a command, once a case has agreed on new ones. */
enum session_keys {
	KEYS_PRESENT,
	KEYS_OLD,
	KEYS_NEW
};

enum {
	STEP_NUMBER_LIMIT = 256
};

/* What a step names. The engine makes sure of all this before a case starts. Any may be NULL. */
struct step_inputs {
	const char *certificates[2];
	const char *key;
	const char *signer; /* a certificate whose key signs */
	bool needs_sfi;     /* of `file` */
	enum lds_file file;
	const char *procedure_id;
	const char
		*procedure_with_ta; /* for a chip with Terminal Authentication; not made sure of */
	const char *case_id;
	const struct command_case *called; /* one of those three; the catalogue finds it */
};

/* Starts zero-initialised. */
struct step_list {
	struct step *each;
	size_t count;
};

/* Strings belong to the suite. */
struct step {
	const struct step_type *type;
	unsigned number; /* as printed; 0 for a precondition, and for a reset that is no step */
	enum step_condition condition;
	bool error_skips_rest;
	struct step_inputs inputs;
	void *arguments;          /* the type's own, in one allocation; or NULL */
	struct step_list session; /* the preconditions inside it */

	/* Of a command. */
	struct expectation expectation;
	bool plain;
	enum session_keys keys;
	struct edit_list edits;
	bool is_edited;   /* by an <edit>, so that its type no longer tells what it does */
	char *edit_words; /* they follow the command's own in a report; or NULL */
};

void step_list_free(struct step_list *list);

/* The first whose element has this name, or NULL. */
const struct step *step_list_find(const struct step_list *list, const char *name);

/* Gives the step zero-filled `arguments`, and returns them. */
void *step_add_arguments(struct step *step, size_t size) __attribute__((returns_nonnull));

/* For a report, about how the step departs from a sound command. */
void step_add_words(struct step *step, const char *words);

/* Takes over the bytes of `edit`. `words` may be NULL. */
void step_add_edit(struct step *step, struct apdu_edit edit, const char *words);

/* If the chip takes the step's command. Without a `set`, certificates count as harmless. */
enum chip_effect step_effect(const struct step *step, const struct certset *set);

/* The certificate that it asks the chip to verify, or NULL. `set` may be NULL. */
const struct set_certificate *step_certificate(const struct step *step, const struct certset *set);

bool step_allows_success(const struct step *step);

#endif
