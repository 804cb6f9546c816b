/* The CV certificates and private keys in a vendor's folder, whatever its files are called. */
#ifndef CERTSET_PARCEL_H
#define CERTSET_PARCEL_H

#include "crypto/key_store.h"
#include "formats/cvc/cvc.h"

struct parcel_certificate {
	char *source; /* the path below the folder */
	struct buffer file;
	struct cvc cvc;
};

struct passed_over {
	char *source;
	char *reason;
};

struct parcel {
	struct parcel_certificate *certificates; /* each content once */
	size_t count;
	struct key_store store;
	char **key_sources; /* by key of the store */
	struct passed_over *passed_over;
	size_t passed_over_count;
	size_t entry_count;
};

/* Only reads, and follows no link below `folder`. The caller frees `parcel` in either case. */
bool parcel_read(const char *folder, struct parcel *parcel, struct error *error);

/* False if `bytes` is no CV certificate, well-formed or not. */
bool parcel_add_certificate(struct parcel *parcel, const char *source, struct view bytes);

void parcel_pass_over(struct parcel *parcel, const char *source, const char *reason);
void parcel_free(struct parcel *parcel);

#endif
