/* The layer 7 cases on files that were saved from a chip. */
#ifndef RUNNER_SAVED_FILES_H
#define RUNNER_SAVED_FILES_H

#include "results/results.h"

/* Fails if the folder cannot be read, has none of the files, or has two names for one. */
bool saved_files_judge(const char *folder, struct results *results, struct error *error);

#endif
