/* Checks a run folder: its manifest, and then the run judged again from its trace. */
#ifndef CLI_AUDIT_VERIFICATION_H
#define CLI_AUDIT_VERIFICATION_H

#include "base/json.h"

struct audit {
	const char *folder;
	json_t *stored;   /* results.json, or NULL */
	json_t *held;     /* these three are lists of sentences: what was found to hold, */
	json_t *problems; /* what does not, */
	json_t *gaps;     /* and what could not be checked */
	bool has_manifest;
	bool is_replayed;
};

/* `signer` is a certificate's path, or NULL. False only if the folder cannot be examined. */
bool audit_perform(struct audit *audit, const char *folder, const char *signer,
		   struct error *error);
void audit_free(struct audit *audit);

#endif
