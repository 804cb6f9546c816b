/* report.pdf, which Chromium prints from report.html. */
#ifndef REPORT_CERTIFIER_PDF_H
#define REPORT_CERTIFIER_PDF_H

#include "base/error.h"

/* Chromium's name or path; or NULL, with advice. */
const char *pdf_find_printer(struct error *error);

bool pdf_print(const char *folder, struct error *error);

#endif
