/* Reads the <edit> elements of a command, and words them for the report. */
#ifndef RUNNER_SUITE_EDIT_READER_H
#define RUNNER_SUITE_EDIT_READER_H

#include "runner/steps/step.h"

/* They follow the edits that the step's own attributes stand for. */
bool edits_read(const xmlNode *command, struct step *step, struct error *error);

#endif
