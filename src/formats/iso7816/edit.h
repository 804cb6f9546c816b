/* Changes that a test case makes to a command on its way to the card. */
#ifndef FORMATS_ISO7816_EDIT_H
#define FORMATS_ISO7816_EDIT_H

#include "base/error.h"
#include "formats/iso7816/sm.h"

enum edit_stage {
	EDIT_AT_PLAIN, /* before protection */
	EDIT_AT_SM,    /* after encryption, so that the MAC covers the change */
	EDIT_AT_WIRE,  /* after the MAC */
	EDIT_STAGE_COUNT
};

enum apdu_edit_kind {
	EDIT_CLA,
	EDIT_INS,
	EDIT_P1,
	EDIT_P2,
	EDIT_LE, /* 0 leaves it out */
	EDIT_LC, /* on the wire; the data stays as it is */
	EDIT_EXTENDED,

	/* Secure messaging. */
	EDIT_COUNTER,
	EDIT_PADDING, /* its first byte, instead of 80 */

	/* The value of the object at `path`, or without a path the whole data field. */
	EDIT_VALUE,
	EDIT_PREPEND,
	EDIT_APPEND,
	EDIT_CUT,        /* so many bytes from the end */
	EDIT_FIRST_BYTE, /* these two add one to it */
	EDIT_LAST_BYTE,

	/* The object at `path`. */
	EDIT_LENGTH, /* the value stays as it is */
	EDIT_TAG,
	EDIT_DUPLICATE,
	EDIT_REMOVE,
	EDIT_UNWRAP, /* its value takes its place */
};

enum {
	EDIT_PATH_LIMIT = 4
};

struct apdu_edit {
	enum edit_stage stage;
	enum apdu_edit_kind kind;
	uint32_t path[EDIT_PATH_LIMIT]; /* tags, from the outermost */
	size_t depth;
	int number;
	bool is_relative; /* `number` is added to the right value */
	struct buffer bytes;
};

/* Starts zero-initialised. */
struct edit_list {
	struct apdu_edit *each;
	size_t count;
};

/* Takes over the bytes of `edit`. */
void edit_list_add(struct edit_list *list, struct apdu_edit edit);
void edit_list_free(struct edit_list *list);

/* Starts zero-initialised. */
struct edited_command {
	struct buffer plain; /* empty if it is not protected */
	struct buffer wire;
	uint8_t cla, ins; /* as sent */
	bool is_extended; /* on the wire */
};

/*
 * Encodes a command with its edits, under secure messaging if there is a `channel`. On success the
 * channel's counter has made one step, whatever the edits did, as has that of a card which follows
 * the rules. The caller frees `command` in either case.
 */
bool edit_command(const struct apdu *apdu, const struct edit_list *edits,
		  struct sm_channel *channel, struct edited_command *command, struct error *error);
void edited_command_free(struct edited_command *command);

#endif
