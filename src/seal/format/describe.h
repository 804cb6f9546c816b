/* The decoded fields of a seal, for people and for results.json. */
#ifndef SEAL_FORMAT_DESCRIBE_H
#define SEAL_FORMAT_DESCRIBE_H

#include "base/json.h"
#include "seal/format/profile.h"

/* Adds to `details` what can be read. doc/seals.md lists the members. */
void seal_describe(const struct seal *seal, enum seal_kind kind, json_t *details);

#endif
