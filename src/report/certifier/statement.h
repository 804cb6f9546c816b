/* What a report repeats of the vendor's statement. Each result is the caller's to release. */
#ifndef REPORT_CERTIFIER_STATEMENT_H
#define REPORT_CERTIFIER_STATEMENT_H

#include "base/json.h"

struct ics;

/* Each has its `use`, the `algorithm` in words and, if known, the `bits` of its key. */
json_t *statement_algorithms(const struct ics *ics);

/* Each element that declares something, as an `item` with its `values`. No password is there. */
json_t *statement_items(const struct ics *ics);

#define MIGRATION_TARGET "Migration target"

#endif
