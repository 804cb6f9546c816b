/* A simulated chip from an example statement, with a terminal in front of it. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include "chip/os/files.h"
#include "chip/os/state.h"
#include "runner/sample/sample.h"
#include "runner/suite/catalogue.h"
#include "support.h"

struct rig {
	struct ics ics;
	struct certset set;
	struct catalogue catalogue;
	struct chip *chip;
	struct link link;
	struct sample sample;
};

/* `name` is as in "demo", or "quick" for the demo on a fast curve. The caller frees the path. */
char *rig_statement_path(const char *name);

/* There is one rig for each test. */
struct rig *rig_open(const char *name);

/* Swaps in a chip fresh from personalisation. */
void rig_renew(struct rig *rig);

const struct entry *rig_entry(const struct rig *rig, const char *id);

#endif
