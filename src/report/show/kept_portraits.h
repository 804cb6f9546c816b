/*
 * The folder of a reading keeps a PNG of each portrait in JPEG 2000, and its report embeds that
 * file. So the report's bytes do not depend on the libraries of whoever verifies it.
 */
#ifndef REPORT_SHOW_KEPT_PORTRAITS_H
#define REPORT_SHOW_KEPT_PORTRAITS_H

#include "base/bytes.h"
#include "base/error.h"

struct audit;

/* Before the folder is finished. False for a portrait that stays without a PNG. */
bool portraits_keep(const char *folder, struct view dg2, struct error *error);

/* That each PNG in the audit's folder is the picture in its DG2. */
void portraits_check(struct audit *audit);

#endif
