/* The X.509 certificates in a user's file, in any of the forms that armor.h knows. */
#ifndef FORMATS_X509_CERTIFICATE_FILE_H
#define FORMATS_X509_CERTIFICATE_FILE_H

#include <openssl/types.h>

#include "formats/x509/x509.h"

/* Appends the first, unless `der` is NULL; false if there is none. */
bool certificate_to_der(struct view file, struct buffer *der);

/* The same for OpenSSL to sign with; NULL if there is none. */
X509 *certificate_to_openssl(struct view file);

bool certificate_is_in(struct view file);

/* The signature of `subject`, by the key of any of them. Dates are not compared. */
struct verification certificate_file_verify(struct view file, const struct x509 *subject);

#endif
