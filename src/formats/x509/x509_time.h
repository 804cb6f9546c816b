/* UTCTime and GeneralizedTime, in all the forms of BER. */
#ifndef FORMATS_X509_X509_TIME_H
#define FORMATS_X509_X509_TIME_H

#include "base/ber.h"
#include "base/date.h"

struct x509_time {
	struct date date; /* a UTCTime lies between 1950 and 2049 */
	int second;       /* of the day */
	bool has_seconds, has_fraction, ends_in_z;
	bool exists; /* it has a form of BER, and the calendar and the clock have such a moment */
	bool plain;  /* it exists, and is digits down to the second and a Z */
};

bool x509_time_fits(struct tlv object);
struct x509_time x509_time_of(struct tlv time);

/* Takes no notice of zones and fractions, which no conforming object has. */
int x509_time_compare(struct x509_time a, struct x509_time b);
struct label x509_time_label(struct x509_time time);

#endif
