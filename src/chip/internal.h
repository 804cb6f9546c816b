/* The chip's memory, and the handlers that work on it. */
#ifndef CHIP_INTERNAL_H
#define CHIP_INTERNAL_H

#include "chip/chip.h"
#include "chip/quirk.h"
#include "formats/cvc/chat.h"
#include "formats/eac/bac.h"
#include "formats/eac/pace.h"
#include "formats/iso7816/status.h"

/* A public key that the chip knows by name, with what its certificate said. */
struct known_key {
	struct key *key; /* NULL for an empty slot */
	struct scheme scheme;
	struct key_name name;
	enum cvc_role role;
	enum terminal_type type;
	uint64_t rights; /* effective ones */
	struct date expiry;
};

struct agreement_key {
	struct ca_info info; /* its cipher is the first of `ciphers` */
	unsigned ciphers;    /* a bit for each enum cipher */
	struct group *group;
	struct buffer secret;
};

/* Written once, at personalisation. */
struct personalisation {
	unsigned profiles;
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

/* Outlives a power cycle. */
struct trust_store {
	struct date today;
	struct known_key points[2]; /* the newest first; on a signature card, one for each type */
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

/* What PACE fixes for the rest of a session with a signature card. */
struct confinement {
	enum password_kind password;
	bool has_chat;
	enum terminal_type type;
	uint64_t rights;
};

enum pace_stage {
	PACE_IDLE,
	PACE_SELECTED,
	PACE_NONCE_SENT,
	PACE_MAPPED,
	PACE_AGREED
};

/* What a handler wants done with the session. */
enum ending {
	SESSION_GOES_ON,
	SESSION_ENDS_AT_ONCE, /* so the response is plain */
	SESSION_ENDS_AFTERWARDS
};

/* Lost with the power, and when secure messaging is aborted. */
struct session {
	struct sm_channel channel;
	struct sm_channel next_channel; /* takes over once the present response is protected */
	struct sm_channel old_channel;  /* only a fault keeps one */
	enum ending ending;
	struct buffer challenge;
	enum pace_stage pace_stage;
	struct pace pace;
	const struct agreement_key *ca_key; /* these two are selected by MSE:Set AT */
	enum cipher ca_cipher;
	struct buffer chip_id;
	struct buffer terminal_key; /* compressed; empty until it is sent or announced */
	struct known_key imported;
	struct key_name verification_key;   /* selected by MSE:Set DST */
	struct key_name authentication_key; /* selected by MSE:Set AT */
	bool terminal_authenticated;
	bool link_imported;
	uint64_t rights;

	/* For EAC 2 and the eSign application. */
	struct confinement requested; /* by MSE:Set AT, until PACE succeeds */
	struct confinement confined;
	bool is_bound; /* Chip Authentication has tied the rights to the channel */
	bool pin_verified;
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

/* A command without its protection. The handler appends to `reply` and returns the status. */
struct request {
	struct apdu apdu;
	size_t room; /* for the reply, within what the response APDU can carry */
	struct buffer *reply;
};

struct chip *chip_new(void);

static inline bool chip_has(const struct chip *chip, enum profile profile)
{
	return (chip->data.profiles & profile) != 0;
}

static inline bool chip_shows(const struct chip *chip, enum quirk quirk)
{
	return (chip->data.quirks >> quirk & 1) != 0;
}

/* One whole command to one whole response, with its status word. */
void chip_process(struct chip *chip, struct view command, struct buffer *response);
void chip_end_session(struct chip *chip);

/* Forgets all that Chip and Terminal Authentication established. */
void chip_drop_authentication(struct chip *chip);

/* For BAC and PACE: whether one may start, and what both do when they succeed. */
bool chip_may_open(struct chip *chip);
void chip_begin_session(struct chip *chip);

/* The status for a certificate, signature or key that is refused, where 6300 is allowed too. */
enum status chip_failure(const struct chip *chip, enum status usual);

/* The PACEInfo that the data of MSE:Set AT singles out, or NULL. */
const struct pace_info *chip_find_pace_info(const struct chip *chip, struct view data);

/* Version 1 comes after Chip Authentication, and version 2 after PACE with a CHAT. */
bool chip_takes_terminal_keys(const struct chip *chip);

/* The key that the chip authentication mapping uses with this PACEInfo, or NULL. */
const struct agreement_key *chip_mapping_key(const struct personalisation *data,
					     const struct pace_info *info);

/* Makes EF.COM and EF.SOD anew. */
void chip_seal(struct personalisation *data);
void chip_apply_blemish(struct chip *chip, size_t index);

enum status chip_select(struct chip *chip, const struct request *request);
enum status chip_read_binary(struct chip *chip, const struct request *request);

enum status chip_get_challenge(struct chip *chip, const struct request *request);
enum status chip_bac(struct chip *chip, const struct request *request);
enum status chip_select_pace(struct chip *chip, const struct request *request);
enum status chip_continue_pace(struct chip *chip, const struct request *request);
void chip_abandon_pace(struct chip *chip);

enum status chip_set_kat(struct chip *chip, const struct request *request);
enum status chip_select_ca(struct chip *chip, const struct request *request);
enum status chip_continue_ca(struct chip *chip, const struct request *request);
enum status chip_active_authentication(struct chip *chip, const struct request *request);

enum status chip_set_dst(struct chip *chip, const struct request *request);
enum status chip_verify_certificate(struct chip *chip, const struct request *request);
enum status chip_select_terminal_key(struct chip *chip, const struct request *request);
enum status chip_authenticate_terminal(struct chip *chip, const struct request *request);

/* A trust point or the imported key, or NULL. */
const struct known_key *chip_find_key(const struct chip *chip, struct view name);
void known_key_free(struct known_key *key);

/* Makes a new date and trust points durable before they take effect. */
bool chip_commit_trust(const struct chip *chip, const struct trust_store *trust);

#endif
