/* The words that a shell takes, for help and completion. They come from the table of step types. */
#ifndef RUNNER_SHELL_VOCABULARY_H
#define RUNNER_SHELL_VOCABULARY_H

#include "runner/shell/shell.h"

/* `topic` is empty, or the name of a command or step. */
bool vocabulary_help(struct transcript *transcript, const char *topic, struct error *error);

/* For a word that is no command and no step. Returns false. */
bool vocabulary_refuse(const char *word, struct error *error);

/* Appends the words that may follow `before`. */
void vocabulary_complete(const struct shell *shell, const char *before, json_t *words);

#endif
