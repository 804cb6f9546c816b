/* The machine readable zone of TD1, TD2 and TD3 documents (Doc 9303 parts 4 to 6). */
#ifndef FORMATS_LDS_MRZ_H
#define FORMATS_LDS_MRZ_H

#include <stddef.h>

#include "base/error.h"

struct mrz {
	char text[91];   /* the lines joined, as DG1 holds them; empty if only the rest is known */
	char number[25]; /* the complete document number with its check digit */
	char information[39]; /* what BAC and PACE derive their keys from */
};

char mrz_check_digit(const char *field, size_t size);

/* Ignores case and white space, and verifies every check digit. */
bool mrz_parse(const char *typed, struct mrz *mrz, struct error *error);

/* The password alone. The dates are six characters each, as the zone has them. */
bool mrz_from_fields(const char *number, const char *birth, const char *expiry, struct mrz *mrz,
		     struct error *error);

/* The same if it is a whole zone, or else that of a specimen with its password, if it has one. */
struct mrz mrz_completed(const struct mrz *known);

#endif
