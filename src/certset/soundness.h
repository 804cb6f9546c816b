/* Whether a certificate, whoever made it, tests what its recipe is meant to test. */
#ifndef CERTSET_SOUNDNESS_H
#define CERTSET_SOUNDNESS_H

#include "certset/certset.h"

/* It must have the recipe's flaws and no others. Holder names are free as long as they chain. */
bool certificate_is_sound(const struct certset *set, const struct set_certificate *certificate,
			  struct error *error);

#endif
