/* The folder of a run on several samples, which holds a run folder for each. */
#ifndef REPORT_RUN_GROUP_H
#define REPORT_RUN_GROUP_H

#include "base/file.h"

/*
 * The paths of the run folders in it, in the order of their numbers. None if `path` is a run folder
 * itself, or no folder at all. The caller frees the list.
 */
struct folder_list run_group_list(const char *path);

/* The number in front of a member's name, or 0. */
unsigned run_group_number(const char *path);

/* True if `path`, which need not exist yet, is the folder or lies below it. */
bool path_lies_within(const char *path, const char *folder);

#endif
