/* The one result model: a run has cases, a case has passes, and a pass has steps. */
#ifndef RESULTS_RESULTS_H
#define RESULTS_RESULTS_H

#include "base/json.h"
#include "base/text.h"

/* By weight: where verdicts meet, the later one stands. */
enum verdict {
	VERDICT_NOT_RUN,
	VERDICT_NOT_APPLICABLE,
	VERDICT_PASS,
	VERDICT_INCONCLUSIVE,
	VERDICT_FAIL,
	VERDICT_COUNT,
};

/* A case as the catalogue knows it. */
struct case_info {
	const char *id;
	const char *standard;
	const char *version;
	const char *purpose;
	const char *reading;  /* how a misprint or gap in the standard is read, or NULL */
	const char *profiles; /* of its test plan, with spaces between; or NULL */
	unsigned steps;
	bool irreversible;
	/* For a standard whose profiles are not a chip's: words, in which _ stands for a space. */
	const char *profile_names;
	const char *clause; /* of the standard, where a case is not printed as it runs; or NULL */
};

/* The strings of these three structures are their own. */
struct step_result {
	unsigned number;
	enum verdict verdict;
	char *action;
	char *expected;
	char *observed;
};

/* One run through the steps: for an access protocol, or for one element of a file. */
struct pass_result {
	char *name;
	enum verdict verdict;
	char *reason; /* NULL for a pass that passed without reservation */
	struct step_result *steps;
	size_t step_count;
};

enum control_outcome {
	CONTROL_HELD,
	CONTROL_UNDECIDED,  /* it could not be carried out */
	CONTROL_VOIDS_PASS, /* the case's pass proves nothing */
	CONTROL_FINDING,    /* a defect that no printed step is about */
};

/* A check beyond the printed steps. The trace has it as a pass named "control: NAME". */
struct control_result {
	char *name;
	char *purpose;
	enum control_outcome outcome;
	char *observed;
};

struct case_result {
	const struct case_info *info;
	enum verdict verdict;
	char *reason;
	struct pass_result *passes;
	size_t pass_count;
	size_t apdus;
	const char *subject; /* from results_add_subject(); NULL for the run's one subject */
	struct control_result *controls;
	size_t control_count;
};

/* One of several things that a run judges, such as a file or a certificate in a list. */
struct subject {
	char *name;
	json_t *details; /* an object of what was found out about it, or NULL */
};

struct results {
	char *subject;
	struct label started;
	double seconds;
	size_t apdus;
	size_t power_cycles;
	struct error stopped; /* why the run ended early, if it did */
	bool complete;        /* every case has its verdict */
	struct case_result *cases;
	size_t count;
	struct subject *subjects;
	size_t subject_count;
	char **deviations; /* from the method, beyond what the verdicts show */
	size_t deviation_count;
	json_t *repeats;  /* as link/repeats.h lists them; NULL where no chip took part */
	bool is_on_draft; /* the statement still has the marks of "emrtdtest probe" */
};

const char *verdict_name(enum verdict verdict);
const char *control_outcome_name(enum control_outcome outcome);
bool verdict_from_name(const char *name, enum verdict *verdict);
bool control_outcome_from_name(const char *name, enum control_outcome *outcome);

/* "ISO7816_J" for "ISO7816_J_3": the id without its last part, if that starts with a digit. */
struct label case_unit(const struct case_info *info);

/* Never NULL. */
const char *case_subject(const struct results *results, const struct case_result *result);

/* Takes over `details`. Returns the name, for the subject's cases to point to. */
const char *results_add_subject(struct results *results, const char *name, json_t *details);

void results_add_deviation(struct results *results, const char *format, ...) PRINTF_LIKE(2);

/* An outcome that voids a pass makes the case inconclusive. No outcome changes a failure. */
void case_add_control(struct case_result *result, const char *name, const char *purpose,
		      enum control_outcome outcome, const char *observed);
size_t case_count_findings(const struct case_result *result);
size_t results_count_findings(const struct results *results);

/* What these two return is valid until the next call for the same parent. */
struct case_result *results_add_case(struct results *results, const struct case_info *info);
struct pass_result *case_add_pass(struct case_result *result, const char *name);

void case_drop_last_pass(struct case_result *result);

/* A step that is skipped as the standard says is `not-run`, and leaves the pass as it is. */
void pass_add_step(struct pass_result *pass, unsigned number, enum verdict verdict,
		   const char *action, const char *expected, const char *observed);

/* Each raises the verdict, and keeps the first reason given for the one that stands. */
void pass_conclude(struct pass_result *pass, enum verdict verdict, const char *format, ...)
	PRINTF_LIKE(3);
void case_conclude(struct case_result *result, enum verdict verdict, const char *format, ...)
	PRINTF_LIKE(3);

/* Gives the case the verdict of its worst pass. */
void case_gather_passes(struct case_result *result);

const struct case_result *results_find(const struct results *results, const char *id);
size_t results_count(const struct results *results, enum verdict verdict);

/* Fail if a case did; else inconclusive if one was, none passed or the run stopped; else pass. */
enum verdict results_overall(const struct results *results);

void case_result_free(struct case_result *result);
void results_free(struct results *results);

#endif
