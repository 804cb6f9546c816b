/* What `seal check` and `seal verify` print. */
#ifndef SEAL_CONSOLE_H
#define SEAL_CONSOLE_H

struct results;

/* Each seal's fields and the cases that apply to it; of several seals, not those that passed. */
void seal_console_checks(const struct results *results);

/* A line for each seal, which starts with VALID or INVALID. */
void seal_console_validations(const struct results *results);

#endif
