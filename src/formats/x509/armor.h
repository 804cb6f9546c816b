/* Finds the encoded objects in a file as users have it: binary, PEM, base64, hex or LDIF. */
#ifndef FORMATS_X509_ARMOR_H
#define FORMATS_X509_ARMOR_H

#include "base/bytes.h"
#include "base/error.h"

enum {
	ARMOR_MOST_OBJECTS = 100000
};

struct armor_object {
	struct view der; /* not checked in any way */
	size_t line;     /* where it starts in PEM or LDIF; otherwise 0 */
	char country[4]; /* the c= under which an LDIF files it, or empty */
	struct buffer decoded;
};

struct armor {
	struct armor_object *objects;
	size_t count;
	bool damaged; /* after a failure: it is PEM or LDIF, but broken or too long */
};

/*
 * Gives at least one object, or an error without the file's name. Binary content is one object,
 * which points into `content`. PEM blocks of keys are passed over. Call armor_free() in either
 * case.
 */
bool armor_decode(struct view content, struct armor *armor, struct error *error);
void armor_free(struct armor *armor);

#endif
