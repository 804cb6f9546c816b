/* A temporary folder for another program to work in, and what starting that program depends on. */
#ifndef BASE_SYSTEM_SCRATCH_H
#define BASE_SYSTEM_SCRATCH_H

#include "base/error.h"

/* A new private folder in TMPDIR or /tmp; or NULL. */
char *scratch_create(struct error *error);

/* Removes the folder with all that it holds, and frees the path. Takes NULL. */
void scratch_remove(char *path);

/* The name is that of a program in PATH, or the path of one. */
bool program_is_installed(const char *name);

bool user_is_root(void);

#endif
