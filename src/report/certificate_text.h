/* A CV certificate, request or public key, for people. */
#ifndef REPORT_CERTIFICATE_TEXT_H
#define REPORT_CERTIFICATE_TEXT_H

#include "base/text.h"

/* Shows malformed ones too, as far as they can be taken apart, and says what is wrong. */
bool certificate_print(FILE *out, const char *name, struct view file, struct error *error);

#endif
