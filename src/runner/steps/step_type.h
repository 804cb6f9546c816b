/*
 * The table of step types. Each file NAME.c of types/ defines a part of it, NAME_steps[], which
 * ends with an empty row. The build joins the parts that src/runner/sources.mk lists.
 */
#ifndef RUNNER_STEPS_STEP_TYPE_H
#define RUNNER_STEPS_STEP_TYPE_H

#include "formats/lds/feature.h"
#include "results/results.h"
#include "runner/steps/step.h"

struct pass_context;

/* The schema of suites is made from these. A list of them ends with an empty one. */
struct step_attribute {
	const char *name;
	const char *type; /* of XML Schema or of suites/suite.xsd, such as "xs:boolean" or "Id" */
	const char *choices; /* instead of a type: the allowed words, with spaces between */
	bool is_required;
};

#define STEP_ATTRIBUTES(...)                                                                       \
	(const struct step_attribute[])                                                            \
	{                                                                                          \
		__VA_ARGS__,                                                                       \
		{                                                                                  \
			0                                                                          \
		}                                                                                  \
	}

/* A step's command, before its edits and its protection. */
struct command {
	struct apdu apdu;
	struct buffer storage; /* for the data */
	struct label action;
	struct expectation expectation; /* starts as the step's, and borrows from it */
};

/* How an answer was judged. */
struct step_outcome {
	enum verdict verdict;
	struct label expected;
	struct label observed;
	struct label remark; /* about a pass that proves little; or empty */
};

/* A type has `build`, `run` or both if it is a numbered step, or else `establish`. */
struct step_type {
	const char *name; /* of its element */
	const struct step_attribute *attributes;

	/* The most that it can do. The ledger, resuming and --irreversible go by this. */
	enum chip_effect effect;
	/* The profile that a case needs to have this step, unless that has no effect. */
	enum feature feature;
	/* The effect of one step, where that may be less. `set` may be NULL. */
	enum chip_effect (*effect_of)(const struct step *step, const struct certset *set);

	bool sends_certificate; /* the first of its inputs */
	bool only_selects;      /* a key for the next command, which uses the selection up */
	bool follows_channel;   /* it is protected only if there is a session */
	bool starts_session;    /* it holds preconditions, and needs no number */
	bool precedes_reset;    /* a precondition that comes before the case's power cycle */

	/* Reads the attributes above, whose form the schema has checked. May be NULL. */
	bool (*parse)(const xmlNode *element, struct step *step, struct error *error);

	/* One command, which the engine edits, sends and judges. False as for `establish`. */
	bool (*build)(struct pass_context *pass, const struct step *step, struct command *command);
	/* For a type that keeps the ledger itself, around command_transmit(). May be NULL. */
	bool (*send)(struct pass_context *pass, const struct step *step,
		     const struct command *command);
	/* Takes the answer, and may judge more than the expectation has. May be NULL. */
	void (*receive)(struct pass_context *pass, const struct step *step,
			struct step_outcome *outcome);

	/* Anything but one command. It gives its verdict with pass_record(). */
	void (*run)(struct pass_context *pass, const struct step *step);

	/* A precondition. A failure's cause is in the terminal. */
	bool (*establish)(struct pass_context *pass, const struct step *step);
};

/* NULL beyond the last. */
const struct step_type *step_type_at(size_t index);

/* NULL if there is none. */
const struct step_type *step_type_find(const char *name, bool is_precondition);

#endif
