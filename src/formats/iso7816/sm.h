/* The message format of secure messaging (Doc 9303-11, 9.8), for both ends of the channel. */
#ifndef FORMATS_ISO7816_SM_H
#define FORMATS_ISO7816_SM_H

#include "crypto/cipher.h"
#include "formats/iso7816/apdu.h"

/* Leaves room for the objects of secure messaging in an extended APDU. */
enum {
	SM_DATA_MAX = 65000
};

struct sm_channel {
	bool open;
	struct cipher_key encryption;
	struct cipher_key mac;
	uint8_t counter[LARGEST_BLOCK];
};

enum sm_fault {
	SM_SOUND,
	SM_OBJECT_MISSING,
	SM_MALFORMED,
	SM_WRONG_OBJECT, /* the cryptogram of the other kind of instruction */
	SM_WRONG_MAC,
	SM_WRONG_CRYPTOGRAM,
};

const char *sm_fault_text(enum sm_fault fault);

/* Derives the session keys. An empty `counter` starts at zero. */
void sm_open(struct sm_channel *channel, enum cipher cipher, struct view secret,
	     struct view counter);
void sm_close(struct sm_channel *channel);
struct view sm_counter(const struct sm_channel *channel);

/* The most plain bytes that fit into a protected response of `size` bytes. */
size_t sm_capacity(const struct sm_channel *channel, size_t size);

/* True if a data field has the form of a protected one, whether or not its MAC is right. */
bool sm_has_mac(struct view field);

enum {
	SM_PADDING = 0x80 /* its first byte; zeros follow */
};

/* The parts of sm_wrap_command(), for a caller that changes something between them. */
void sm_move_counter(struct sm_channel *channel, int steps);
struct apdu sm_encrypt_command(const struct sm_channel *channel, const struct apdu *plain,
			       uint8_t padding, struct buffer *storage);
void sm_authenticate_command(const struct sm_channel *channel, struct apdu *wrapped,
			     struct buffer *storage);

/* Likewise the parts of sm_unwrap_command(). */
enum sm_fault sm_verify_command(const struct sm_channel *channel, const struct apdu *wrapped);
enum sm_fault sm_decrypt_command(const struct sm_channel *channel, const struct apdu *wrapped,
				 struct apdu *plain, struct buffer *storage);

/*
 * Each of these four steps the counter. A command is returned as an APDU whose data points into
 * `storage`; a response is its data field, without the status word that follows it.
 */
struct apdu sm_wrap_command(struct sm_channel *channel, const struct apdu *plain,
			    struct buffer *storage);
enum sm_fault sm_unwrap_command(struct sm_channel *channel, const struct apdu *wrapped,
				struct apdu *plain, struct buffer *storage);
void sm_wrap_response(struct sm_channel *channel, uint8_t ins, struct view data, uint16_t status,
		      struct buffer *wrapped);
enum sm_fault sm_unwrap_response(struct sm_channel *channel, uint8_t ins, struct view wrapped,
				 struct buffer *data, uint16_t *status);

#endif
