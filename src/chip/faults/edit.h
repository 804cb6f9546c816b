/* A change to bytes, at a place that is given by their structure. */
#ifndef CHIP_FAULTS_EDIT_H
#define CHIP_FAULTS_EDIT_H

#include "base/bytes.h"

/* All but the first four change the content of the object. The lengths around it follow. */
enum edit_kind {
	EDIT_SET_TAG,
	EDIT_DROP,
	EDIT_DROP_OTHERS, /* all beside it in its list */
	EDIT_DOUBLE,
	EDIT_SET_FIRST_BYTE,
	EDIT_FLIP_FIRST_BYTE, /* `value` has the bits to flip */
	EDIT_FLIP_LAST_BYTE,
	EDIT_CUT_OFF, /* `value` bytes at the end */
	EDIT_APPEND_BYTE,
	EDIT_EMPTY,
	EDIT_FILL, /* with the byte `value` */
	EDIT_REVERSE_OBJECTS,
	EDIT_STRIP_ZEROS,    /* the leading ones */
	EDIT_READ_AS_SIGNED, /* gives the magnitude of a number in two's complement */
};

struct edit {
	/*
	 * Leads inwards through up to 16 objects, with a word for each: a tag in hex, with "#2" for
	 * the second that has it, "*" for the first object, or a dotted OID for the first object
	 * whose own OID is that or lies below it. An empty path means the bytes as a whole. A last
	 * word such as "@12" leaves the content before that offset alone. A first word "signed"
	 * starts from what a SignedData signs, and has the result signed anew.
	 */
	const char *path;
	enum edit_kind kind;
	uint32_t value;
};

/* False, with the bytes unchanged, if there are none or the path leads nowhere. */
bool edit_apply(const struct edit *edit, struct buffer *bytes);

#endif
