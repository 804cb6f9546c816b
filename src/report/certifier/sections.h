/* The parts of report.html that a certifier asks for. Each prints nothing where it has no facts. */
#ifndef REPORT_CERTIFIER_SECTIONS_H
#define REPORT_CERTIFIER_SECTIONS_H

#include "report/record.h"

/* The rules for these parts and for those of a final report, inside the page's <style>. */
void certifier_style(FILE *out);

/* Paper has the title page, and the screen the letterhead. */
void certifier_front(FILE *out, const struct run_record *record);

void certifier_conformity(FILE *out, const struct run_record *record);

/* The algorithms, and the vendor's statement. */
void certifier_statement(FILE *out, const struct run_record *record);

#endif
