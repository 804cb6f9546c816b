/* The published runs of BAC and PACE, as dialogues that either end can be held against. */
#ifndef TESTS_EXAMPLES_H
#define TESTS_EXAMPLES_H

#include "formats/eac/pace.h"
#include "support.h"

#define BAC_EXAMPLE "9303-11-D-bac-sm"

enum {
	PACE_EXAMPLE_COUNT = 7,
	CAM_EXAMPLE = 6,
	PACE_EXCHANGES = 5
};

struct pace_example {
	const char *file;
	struct pace_info info;
	struct password password;
	struct exchange dialogue[PACE_EXCHANGES];
	struct view terminal_randomness;
	struct view chip_randomness;
};

struct pace_example pace_example(int index);

/* A published private key as the bytes that group_generate() would draw for it. */
struct view secret_as_drawn(const struct group *group, struct view secret);

#endif
