/* Judges the cases on files again, from the files of the run folder. */
#ifndef REPORT_AUDIT_RULE_CHECK_H
#define REPORT_AUDIT_RULE_CHECK_H

#include "report/audit/results_check.h"

struct features;

/* All cases of a folder in which no chip took part. One that is no rule keeps its verdict. */
void rule_check_saved(struct audit *audit, const struct results *stored, size_t revision);

/* A case of a run, if it rests on one file: that of files/, or else the one that `exchanges` shows.
 */
void rule_check_read(struct audit *audit, const struct case_result *stored, size_t revision,
		     const struct features *declared, const struct exchanges *exchanges);

#endif
