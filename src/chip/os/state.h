/* The chip's memory. */
#ifndef CHIP_OS_STATE_H
#define CHIP_OS_STATE_H

#include "base/system/file_system.h"
#include "chip/chip.h"
#include "chip/os/command.h"
#include "chip/os/session.h"
#include "chip/quirk.h"

struct agreement_key {
	struct ca_info info; /* its cipher is the first of `ciphers` */
	unsigned ciphers;    /* a bit for each enum cipher */
	struct group *group;
	struct buffer secret;
};

/* Written once, at personalisation. */
struct personalisation {
	struct features features;
	bool extended_length;
	bool command_chaining; /* beyond GENERAL AUTHENTICATE */
	uint64_t quirks;
	struct mrz mrz;
	struct label can;
	struct file_address cvca;
	struct pace_info pace[ICS_LIST_MAX];
	size_t pace_count;
	struct agreement_key ca_keys[ICS_LIST_MAX];
	size_t ca_key_count;
	struct algorithm algorithms[ICS_LIST_MAX + 1]; /* that a link certificate may bring */
	size_t algorithm_count;
	struct key *aa_key;
	enum hash aa_hash;
};

enum {
	EID_PIN_TRIES = 3
};

/* The secret passwords of PACE. They are empty on a passport. */
struct passwords {
	struct label pin;
	struct label puk;
	unsigned pin_tries;
	unsigned puk_uses_left;
};

struct chip {
	struct personalisation data;
	struct trust_store trust;
	struct passwords passwords;
	struct installed_application *applications;
	size_t application_count;
	struct chip_file *files; /* of the master file and all applications */
	size_t file_count;

	struct session session;
	struct command_context context;
	bool was_aborted;      /* a session has ended since the power came */
	struct buffer waiting; /* the rest of a response, for GET RESPONSE */
	const struct application *current_application; /* NULL in the master file */
	const struct chip_file *current_file;          /* or NULL */

	const struct entropy *entropy;
	const struct fault *fault; /* or NULL */
	char *folder;              /* NULL for a throwaway chip */
	struct folder_lock lock;
};

struct chip *chip_new(void);

static inline bool chip_has(const struct chip *chip, enum feature feature)
{
	return features_have(&chip->data.features, feature);
}

static inline bool chip_shows(const struct chip *chip, enum quirk quirk)
{
	return (chip->data.quirks >> quirk & 1) != 0;
}

#endif
