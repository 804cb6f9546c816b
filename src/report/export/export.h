/* A run as text, as a table, and as a capture for Wireshark. */
#ifndef REPORT_EXPORT_EXPORT_H
#define REPORT_EXPORT_EXPORT_H

#include "report/record.h"

/* Both go case by case, with each step's verdict after its messages. */
void export_text(FILE *out, const struct run_record *record);
void export_csv(FILE *out, const struct run_record *record);

void export_pcapng(FILE *out, const struct run_record *record);

#endif
