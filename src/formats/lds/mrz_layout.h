/* Where the fields of a machine readable zone lie (Doc 9303 parts 4 to 6, 4.2.2). */
#ifndef FORMATS_LDS_MRZ_LAYOUT_H
#define FORMATS_LDS_MRZ_LAYOUT_H

#include <stddef.h>

enum {
	MRZ_FILLER = '<'
};

enum mrz_format {
	MRZ_TD1,
	MRZ_TD2,
	MRZ_TD3
};

/* In the joined lines. A check digit follows the field that it guards. */
struct mrz_span {
	size_t start, size;
};

struct mrz_layout {
	enum mrz_format format;
	size_t size;
	struct mrz_span code, issuer, name, number, nationality, birth, sex, expiry;
	struct mrz_span optional[2]; /* on TD1 and TD2, a long number goes on in the first */
	struct mrz_span composite[4];
	size_t composite_digit;
};

/* NULL if no zone has that many characters. */
const struct mrz_layout *mrz_layout_of(size_t size);

/* The check digit that the zone `text` should have at `composite_digit`. */
char mrz_composite_digit(const struct mrz_layout *layout, const char *text);

#endif
