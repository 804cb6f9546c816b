/* Whether a certificate, whoever made it, tests what its recipe is meant to test. */
#ifndef CERTSET_SOUNDNESS_H
#define CERTSET_SOUNDNESS_H

#include "certset/certset.h"

/* It must have the recipe's flaws and no others. Holder names are free as long as they chain. */
bool certificate_is_sound(const struct certset *set, const struct set_certificate *certificate,
			  struct error *error);

/* The part of that which needs no other certificate: fields, envelopes, authorization and dates. */
bool certificate_has_form(const struct recipe *recipe, const struct trust_anchor *root,
			  const struct cvc *cvc, struct error *error);

/* For a signature that does not verify. */
bool signature_shows_damage(enum signature_damage damage, const struct key *signer,
			    struct view signature);

#endif
