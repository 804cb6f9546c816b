/*
 * What has been done to one sample for good, in a folder that outlives runs. Each change is
 * announced durably before its command is sent, and settled once the answer is known.
 *
 * This file knows no kind of change: the state is a JSON object, and a change brings new values
 * for some of its fields. trust_ledger.h has those for the date and the trust points.
 */
#ifndef RUNNER_LEDGER_LEDGER_H
#define RUNNER_LEDGER_LEDGER_H

#include "base/json.h"
#include "base/system/file_system.h"
#include "base/text.h"

#define LEDGER_FILE "ledger.json"
#define LEDGER_NO_DIR "there is no HOME for the sample's ledger; name a folder with --ledger"

enum {
	LEDGER_FORMAT = 1
};

/* Starts zero-initialised. */
struct ledger {
	char *folder;
	json_t *root;
	bool is_stored;
	bool is_locked;
	struct folder_lock lock;
};

enum ledger_outcome {
	LEDGER_TAKEN,
	LEDGER_REFUSED,
	LEDGER_UNKNOWN, /* the new values are kept, as the worst case */
};

/* The folder of all ledgers, to be freed: `wanted`, a simulated chip's, the user's, or NULL. */
char *ledger_dir_choose(const char *wanted, const char *chip);

/* A sample's id, made fit to be a part of a folder's name. */
struct label ledger_stem(const char *sample_id);

/*
 * Reads the ledger of the chip with this fingerprint from `ledger_dir`, which may also be the
 * ledger's own folder, or begins one in memory. The caller closes `ledger` in either case.
 */
bool ledger_open(struct ledger *ledger, const char *ledger_dir, const char *sample_id,
		 const char *chip, struct error *error);

/* The same without a chip at hand. `root` is NULL if there is none; several are an error. */
bool ledger_find(struct ledger *ledger, const char *ledger_dir, const char *sample_id,
		 struct error *error);
void ledger_close(struct ledger *ledger);

/* Durably. The first call creates the folder and locks it against other processes. */
bool ledger_save(struct ledger *ledger, struct error *error);
bool ledger_keep_file(struct ledger *ledger, const char *name, struct view content,
		      struct error *error);

/* Borrowed, and open to change. A list is created on demand. */
json_t *ledger_state(const struct ledger *ledger);
json_t *ledger_list(const struct ledger *ledger, const char *name);

/* The new values of the change that is not settled, or NULL. */
const json_t *ledger_pending(const struct ledger *ledger);

/* The run that announced the latest change, or NULL. */
const char *ledger_last_run(const struct ledger *ledger);

struct ledger_cause {
	const char *run;
	const char *case_id;
	unsigned step;
	const char *action;
};

/* Both leave saving to the caller. ledger_announce() takes over `values`. */
void ledger_announce(struct ledger *ledger, const struct ledger_cause *cause, json_t *values);
void ledger_settle(struct ledger *ledger, enum ledger_outcome outcome);

/* The history says "unknown", and the change stays pending until the chip has been asked. */
void ledger_leave_unknown(struct ledger *ledger);

#endif
