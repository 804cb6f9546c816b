/* The codes of States and organizations: ISO 3166-1, and what Doc 9303-3, section 5, adds. */
#ifndef FORMATS_LDS_COUNTRY_H
#define FORMATS_LDS_COUNTRY_H

#include "base/bytes.h"

enum country_role {
	COUNTRY_ISSUER,      /* a State or organization that issues documents, or once did */
	COUNTRY_NATIONALITY, /* only a holder's nationality, such as XXA or GBD */
	COUNTRY_SPECIMEN,    /* Utopia */
};

struct country {
	char two[3]; /* empty if it has none */
	char three[4];
	enum country_role role;
};

/* By a code of two or three capitals, or Germany's "D" with or without fillers. NULL if unknown. */
const struct country *country_by_code(struct view code);

/* As in the MRZ, without fillers. */
const char *country_mrz_code(const struct country *country);

#endif
