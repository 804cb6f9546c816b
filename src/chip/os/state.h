/* The chip's memory. */
#ifndef CHIP_OS_STATE_H
#define CHIP_OS_STATE_H

#include "chip/chip.h"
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
	uint64_t quirks;
	struct mrz mrz;
	struct label can;
	struct buffer files[FILE_COUNT]; /* empty if absent; EF.CVCA is made when it is read */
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

/* What commands change for good on a signature card. */
struct card_memory {
	unsigned eid_pin_tries;
	unsigned puk_uses_left;
	bool has_pin; /* only a fault keeps a PIN or key that the card no longer has */
	struct label pin;
	unsigned pin_tries;
	bool has_key;
	struct key *key;
};

/* With the profile eSign. */
struct card {
	struct label eid_pin;
	struct label puk;
	struct esign_profile profile;
	struct card_memory memory;
};

struct chip {
	struct personalisation data;
	struct trust_store trust;
	struct card card;
	struct session session;
	bool was_aborted;      /* a session has ended since the power came */
	struct buffer waiting; /* the rest of a response, for GET RESPONSE */
	bool in_application;
	enum lds_file current_file; /* FILE_COUNT for none */
	const struct entropy *entropy;
	enum fault fault;
	char *folder; /* NULL for a throwaway chip */
	int lock;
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

/* Makes EF.COM and EF.SOD anew. */
void chip_seal(struct personalisation *data);
void chip_apply_file_fault(struct chip *chip, size_t index);

#endif
