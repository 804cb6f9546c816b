/* A passport's passwords, from a statement, the command line or a row of samples. */
#ifndef ICS_PASSWORDS_H
#define ICS_PASSWORDS_H

#include "ics/ics.h"

/* Each may be NULL. */
struct typed_passwords {
	const char *mrz;
	const char *number, *birth, *expiry;
	const char *can;
	unsigned date_orders; /* of typed_date.h; 0 for any */
};

/* The three fields of the MRZ that make its password, in a form that passwords_parse() takes. */
struct password_fields {
	struct label number, birth, expiry;
};

/* Sets the statement's `mrz` and `can`. Either, or both, may stay empty. */
bool passwords_parse(const struct typed_passwords *typed, struct ics *ics, struct error *error);

struct password_fields passwords_fields(const struct mrz *mrz);

/* Adds <mrz> or <document>, if the statement has one. */
void passwords_add_mrz(xmlNode *passwords, const struct mrz *mrz);

#endif
