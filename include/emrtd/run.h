/*
 * A run of the chip cases on one sample, as "emrtdtest run" makes it.
 *
 * What the library does to your process:
 *   - If memory runs out, or OpenSSL cannot do a basic operation such as drawing random bytes, it
 *     prints one line on standard error and calls exit(3).
 *   - For an XML file that it has to read as Windows-1252, it prints one line on standard error.
 *   - If standard input and standard error are terminals, it asks there for a key's passphrase or
 *     a signature card's password that neither the statement nor the environment gives.
 *   - It clears libxml2's structured error handler of the calling thread.
 * Otherwise it prints nothing, and leaves signals alone. Perform one run at a time in a process.
 *
 * Strings are copied. No pointer may be NULL unless that is said.
 */
#ifndef EMRTD_RUN_H
#define EMRTD_RUN_H

#include <emrtd/transport.h>

#ifdef __cplusplus
extern "C" {
#endif

struct emrtd_run;

/* The values are the exit statuses of emrtdtest. */
enum emrtd_status {
	EMRTD_STATUS_CLEAN = 0,       /* a case passed, and none failed or was inconclusive */
	EMRTD_STATUS_FAILED = 1,      /* a case failed */
	EMRTD_STATUS_REFUSED = 2,     /* a wrong call or unusable input; no callback was made */
	EMRTD_STATUS_INCONCLUSIVE = 3 /* nothing failed, but a case is open or none was judged */
};

enum emrtd_verdict {
	EMRTD_VERDICT_NOT_RUN = 0,
	EMRTD_VERDICT_NOT_APPLICABLE = 1,
	EMRTD_VERDICT_PASS = 2,
	EMRTD_VERDICT_INCONCLUSIVE = 3,
	EMRTD_VERDICT_FAIL = 4
};

/* For the statement in this file, which emrtd_run_perform() reads. Never returns NULL. */
struct emrtd_run *emrtd_run_new(const char *ics_path);

/* `run` may be NULL. */
void emrtd_run_free(struct emrtd_run *run);

/* Every run needs one. The results show `name` as the reader. `context` may be NULL. */
void emrtd_run_set_transport(struct emrtd_run *run, const char *name, emrtd_exchange_fn *exchange,
			     emrtd_power_cycle_fn *power_cycle, void *context);

/* As --certs and --ledger. NULL restores the default. */
void emrtd_run_set_certificates(struct emrtd_run *run, const char *folder);
void emrtd_run_set_ledger(struct emrtd_run *run, const char *folder);

/* As --only, --skip and --suite. Each call adds one. */
void emrtd_run_add_only(struct emrtd_run *run, const char *glob);
void emrtd_run_add_skip(struct emrtd_run *run, const char *glob);
void emrtd_run_add_suite(struct emrtd_run *run, const char *path);

/* As --irreversible: also the cases that change the chip for good. */
void emrtd_run_allow_irreversible(struct emrtd_run *run);

/*
 * Runs the cases and writes the run folder, which must be new or empty. The callbacks come from
 * the calling thread, and must not pass `run` to any function. A second call is refused.
 */
enum emrtd_status emrtd_run_perform(struct emrtd_run *run, const char *folder);

/*
 * Why the run was refused, ended early or could not be saved; NULL if none of these happened.
 * This string and those below are UTF-8 without control characters, and last as long as `run`.
 */
const char *emrtd_run_error(const struct emrtd_run *run);

/* Every case of the catalogue has a result, chosen or not. 0 until the run has been performed. */
size_t emrtd_run_case_count(const struct emrtd_run *run);

/* Beyond the last case, these return NULL, EMRTD_VERDICT_NOT_RUN and NULL. */
const char *emrtd_run_case_id(const struct emrtd_run *run, size_t index);
enum emrtd_verdict emrtd_run_case_verdict(const struct emrtd_run *run, size_t index);
const char *emrtd_run_case_reason(const struct emrtd_run *run, size_t index); /* may be empty */

/* As in results.json, such as "not-applicable". NULL for a value that is no verdict. */
const char *emrtd_verdict_name(enum emrtd_verdict verdict);

#ifdef __cplusplus
}
#endif

#endif
