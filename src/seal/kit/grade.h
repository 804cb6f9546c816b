/* Runs the verifier cases on a kit. */
#ifndef SEAL_KIT_GRADE_H
#define SEAL_KIT_GRADE_H

#include "base/error.h"

struct answer;
struct kit;
struct results;
struct verifier;

/* An answer for each variant. */
struct answer *answers_new(void);
void answers_free(struct answer *answers);

/* Shows the verifier each image of the kit's profile. */
bool grade_ask(const struct kit *kit, const struct verifier *verifier, struct answer *answers,
	       struct error *error);

void grade_answers(const struct kit *kit, const struct answer *answers, struct results *results);

#endif
