/* The inspection system's end of a session: one command and its response at a time. */
#ifndef TERMINAL_TERMINAL_H
#define TERMINAL_TERMINAL_H

#include "crypto/signature.h"
#include "formats/iso7816/edit.h"
#include "link/link.h"

enum protection {
	PROTECTION_NONE,
	PROTECTION_VALID,
	PROTECTION_BROKEN
};

struct response {
	struct buffer data; /* decrypted; empty if the protection is broken */
	uint16_t status;    /* from object 99 if the protection is valid */
	enum protection protection;
	enum sm_fault fault;
};

/* Only the last two say anything about the sample. */
enum failure_kind {
	FAILURE_READER,
	FAILURE_HARNESS, /* an input is missing, or something is not supported */
	FAILURE_REFUSED, /* the last response is an error */
	FAILURE_WRONG_ANSWER,
};

/* What files.c has learnt about the chip's way of being read. The sets have a bit for each file. */
struct reading_habits {
	uint32_t sfi_refused;  /* in plain, at the latest try */
	uint32_t needs_select; /* since that happened twice */
	size_t refused_offset; /* of a read in plain that may have been beyond the end */
};

struct terminal {
	struct link *link;
	const struct entropy *source;
	struct entropy entropy; /* `source`, recorded in the trace */
	bool extended_length;
	bool command_chaining;   /* for data that needs extended length where there is none */
	bool takes_even_objects; /* for the answer to an odd instruction, with a remark */
	size_t read_size;        /* 0 for as much as a short APDU carries */

	struct sm_channel channel;
	struct buffer chip_id;       /* ID_PICC, from BAC or PACE */
	struct buffer ephemeral_key; /* compressed, from Chip Authentication */
	struct buffer mapping_key;   /* these two from PACE's chip authentication mapping */
	struct buffer mapping_proof;
	struct response response;

	bool reads_shortened; /* the session has ended, and a new one will read in another way */
	struct reading_habits habits;
	uint16_t stray_status; /* the latest outside a MAC that was not the one inside */

	/* Something irregular that was got past, for the present case to report. */
	struct label remark;

	/* Set by every function of this folder that returns false. */
	enum failure_kind failure;
	struct error error;
};

/* The terminal must not move in memory afterwards. */
void terminal_init(struct terminal *terminal, struct link *link, const struct entropy *source);
void terminal_free(struct terminal *terminal);

/* Cycles the power and forgets the session. */
bool terminal_reset(struct terminal *terminal);

/*
 * Sends a command exactly once, and is true for any response. The keys stay, whatever the chip
 * made of them, so that a case can show that they no longer work. The response to a chained
 * command is that to its last link, or to the first that the chip does not take.
 */
bool terminal_transmit(struct terminal *terminal, const struct apdu *apdu, bool protect);
bool terminal_transmit_edited(struct terminal *terminal, const struct apdu *apdu, bool protect,
			      const struct edit_list *edits);

/*
 * For preparing a case: protects the command if there is a channel, demands the same of the
 * response, and corrects Le once on 6Cxx. terminal_command() also demands success.
 */
bool terminal_ask(struct terminal *terminal, const char *name, const struct apdu *apdu);
bool terminal_command(struct terminal *terminal, const char *name, const struct apdu *apdu);

/* True if `size` bytes of response need an extended APDU, as the session stands. */
bool terminal_needs_extended(const struct terminal *terminal, size_t size);

/* Takes over the keys, and records them in the trace. */
void terminal_switch_channel(struct terminal *terminal, struct sm_channel *channel);

/* Signing draws on randomness that OpenSSL keeps to itself, so the result is recorded instead. */
bool terminal_sign(struct terminal *terminal, const struct key *key, struct scheme scheme,
		   struct view message, struct buffer *signature);

/* Sets the remark, and records it in the trace. */
void terminal_remark(struct terminal *terminal, struct label remark);

bool terminal_fail(struct terminal *terminal, enum failure_kind kind, const char *format, ...)
	PRINTF_LIKE(3);

/* Fails with the last response as the chip's refusal of a command. */
bool terminal_refused(struct terminal *terminal, const char *name);

/* Such as "8 bytes and 9000 (success) under secure messaging". */
struct label response_label(const struct response *response);

#endif
