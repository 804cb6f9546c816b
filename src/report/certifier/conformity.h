/* The statement of conformity of a report on a chip (ISO/IEC 17025, 7.8.6). */
#ifndef REPORT_CERTIFIER_CONFORMITY_H
#define REPORT_CERTIFIER_CONFORMITY_H

#include "results/results.h"

/*
 * Has the `result`, the `statement` in words, the decision `rule`, the `standards` and the
 * `deviations` from them. `doubt` is a further reason not to confirm conformity, or NULL. The
 * caller releases it.
 */
json_t *conformity_json(const struct results *results, bool is_simulated, const char *doubt);

/* Names the cases that follow an earlier version of their standard; or NULL. The caller frees it.
 */
char *conformity_version_note(const struct results *results);

#endif
