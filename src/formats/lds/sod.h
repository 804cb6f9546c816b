/* The Document Security Object, EF.SOD (Doc 9303-10, 4.6.2), for Passive Authentication. */
#ifndef FORMATS_LDS_SOD_H
#define FORMATS_LDS_SOD_H

#include "base/error.h"
#include "crypto/public_key.h"
#include "formats/departures.h"
#include "formats/lds/lds.h"

/*
 * Verifies the signature with the certificates inside. Sets `object` to the LDSSecurityObject, and
 * appends to `signers` the certificate of each signer, of whom there is usually one.
 */
enum proof sod_check_signature(struct view file, struct buffer *object, struct buffer *signers,
			       struct error *error);

/* The same, and true for a valid one. */
bool sod_open(struct view file, struct buffer *object, struct buffer *signers, struct error *error);

/* What those two get past, such as a signer's name in another order. */
void sod_find_departures(struct view file, struct departures *departures);

/*
 * Like sod_check_signature(), and that the file `csca` certifies each signer, unless it is empty.
 * Samples outlive their certificates, so dates are not compared.
 */
enum proof sod_check(struct view file, struct view csca, struct buffer *object,
		     struct error *error);

/* The same, and true for a valid one. */
bool sod_verify(struct view file, struct view csca, struct buffer *object, struct error *error);

/* True if a verified object has a hash for the data group. */
bool sod_lists(struct view object, enum lds_file file);

/* Compares a data group, as read, with its hash in a verified object. */
bool sod_check_data_group(struct view object, enum lds_file file, struct view content,
			  struct error *error);

#endif
