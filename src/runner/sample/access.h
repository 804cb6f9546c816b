/* The ways in which a sample is opened. */
#ifndef RUNNER_SAMPLE_ACCESS_H
#define RUNNER_SAMPLE_ACCESS_H

#include "formats/eac/pace.h"

enum access {
	ACCESS_ANY,
	ACCESS_BAC,
	ACCESS_PACE,
	ACCESS_COUNT
};

static inline const char *access_name(enum access access)
{
	return access == ACCESS_BAC ? "BAC" : "PACE";
}

/* A General Authentication Procedure, with the ids of its two certificates. */
struct gap {
	enum password_kind password;
	const char *dv;
	const char *terminal;
};

#endif
