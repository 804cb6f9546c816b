/* Reads the preconditions and the steps of a case, each with the help of its type. */
#ifndef RUNNER_SUITE_STEP_READER_H
#define RUNNER_SUITE_STEP_READER_H

#include "runner/suite/suite.h"

/* Also gives the case its number of steps. The schema has checked `element`. */
bool steps_read(const xmlNode *element, struct command_case *test, struct error *error);

#endif
