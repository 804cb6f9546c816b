/* The passes of a command case: one for each protocol and key that it is repeated for. */
#ifndef RUNNER_INTERPRETER_VARIANT_H
#define RUNNER_INTERPRETER_VARIANT_H

#include "runner/sample/sample.h"

struct variant {
	enum access access;
	struct pace_info pace;
	size_t ca_key; /* in DG14, for the steps of Chip Authentication */
	enum cipher ca_cipher;
	struct label name;
};

struct variants {
	struct variant *each; /* the caller frees it */
	size_t count;
};

bool case_uses_access(const struct sample *sample, const struct command_case *test,
		      enum access access);

/* Appends those with one access protocol. The sample must have been surveyed. */
void variants_add(const struct sample *sample, const struct command_case *test, enum access access,
		  struct variants *variants);

#endif
