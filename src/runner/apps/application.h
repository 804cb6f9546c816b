/* The applications of a chip, as the runner sees them: one row each. */
#ifndef RUNNER_APPS_APPLICATION_H
#define RUNNER_APPS_APPLICATION_H

#include "certset/recipe.h"

struct case_result;
struct certset;
struct ics;
struct run_context;
struct sample;

/* How a sample is tested whose statement is for an application. */
struct application_driver {
	enum recipe_book book;   /* of its certificate sets */
	bool has_lds_files;      /* which the rules judge */
	bool takes_even_objects; /* as in struct terminal */

	/* Whether the roots of a certificate set suit the statement. */
	bool (*check_roots)(const struct certset *set, const struct ics *ics, struct error *error);

	/* Reads what is needed to open it, once a run. A failure's cause is in the terminal. */
	bool (*survey)(struct sample *sample);

	/* Before the first case: opens the ledger, and halts the link if the run must not go on. */
	void (*check)(struct run_context *context);

	/* Runs the catalogue's command case with this index. */
	void (*run_case)(struct run_context *context, size_t index, struct case_result *result);

	/* Brings a sample back to the state in which its plan starts. NULL if nothing can. */
	void (*reset)(struct run_context *context);
};

struct application {
	const char *name;                        /* in statements and plans */
	const char *in_step;                     /* in <select file="..."> */
	const char *aid;                         /* in hex */
	const struct application_driver *driver; /* NULL if it has no statement of its own */
};

extern const struct application_driver epassport_driver, esign_driver;

/* The one that a step names in these words, or NULL. */
const struct application *application_in_step(const char *name);

/* NULL unless an application of that name has a statement of its own. */
const struct application_driver *application_driver_named(const char *name);

/* A statement that was made up from a sample, and has no file, is a passport's. */
const struct application_driver *application_driver_of(const struct ics *ics);

#endif
