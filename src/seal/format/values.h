/* What the values in a seal must be. Each function says in `error` what it found instead. */
#ifndef SEAL_FORMAT_VALUES_H
#define SEAL_FORMAT_VALUES_H

#include "seal/format/profile.h"

bool seal_check_country(const struct seal *seal, struct c40_text *code, struct error *error);

/* The form, the signer's country, and that the reference is not zero. */
bool seal_check_reference(const struct seal *seal, struct signer_reference *reference,
			  struct error *error);
bool seal_check_date(struct view bytes, struct error *error);

/* `text` is the part of the MRZ that this feature stores. */
bool seal_check_mrz(enum seal_feature feature, const char *text, struct error *error);
size_t seal_mrz_line_size(enum seal_feature feature);

bool seal_check_passport_number(const char *text, struct error *error);

#endif
