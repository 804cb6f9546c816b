/* What the certs commands say about a set. */
#ifndef CLI_CERTS_SET_REPORT_H
#define CLI_CERTS_SET_REPORT_H

#include "base/json.h"
#include "certset/certset.h"
#include "cli/cli.h"
#include "ics/ics.h"

bool check_has_ta(const struct ics *ics, struct error *error);

/* The caller frees `ics` in either case. */
bool load_ics_with_ta(const char *path, struct ics *ics, struct error *error);

/* What "certs check --json" prints. `ics` may be NULL in these two. */
json_t *set_report_json(const struct certset *set, const struct ics *ics);
enum exit_status set_report_print(const struct certset *set, const struct ics *ics, bool as_json);

#endif
