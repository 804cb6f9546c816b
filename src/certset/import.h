/* Makes a certificate set from a vendor's folder. */
#ifndef CERTSET_IMPORT_H
#define CERTSET_IMPORT_H

#include "base/json.h"
#include "certset/generate.h"

/* Arrays, which the caller frees in either case. */
struct import_listing {
	json_t *matched;     /* "id" and "file" */
	json_t *passed_over; /* "file" and "reason" */
};

/*
 * Writes to a new or empty folder outside the vendor's. Of `order`, it takes what the statement
 * declares; `root_certificate` counts as one of the vendor's files.
 */
bool certset_import(const char *vendor_folder, const struct set_order *order, const char *folder,
		    struct import_listing *listing, struct error *error);

#endif
