/* The URIs that Doc 9303-12 allows for a CRL: http and https (RFC 2616), and ldap (RFC 4516). */
#ifndef FORMATS_X509_CRL_URI_H
#define FORMATS_X509_CRL_URI_H

#include "base/bytes.h"

/* What is wrong with its syntax, such as "a malformed host"; or NULL. */
const char *crl_uri_flaw(struct view uri);

#endif
