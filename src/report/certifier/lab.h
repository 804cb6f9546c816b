/* The file with a laboratory's name, address, accreditation and logo. */
#ifndef REPORT_CERTIFIER_LAB_H
#define REPORT_CERTIFIER_LAB_H

#include "base/json.h"

/* Puts `lab`, and `laboratory` in one line, into the particulars of a report. */
bool lab_load(const char *path, json_t *particulars, struct error *error);

/* "image/png" or "image/jpeg" for a stored logo that is fit to be shown; otherwise NULL. */
const char *lab_logo_type(const char *base64);

#endif
