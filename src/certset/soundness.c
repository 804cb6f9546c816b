#include "certset/soundness.h"

#include <string.h>

#include "formats/eac/oid.h"

static bool check_envelope(const char *name, struct cvc_envelope found, struct cvc_envelope wanted,
			   struct error *error)
{
	if (found.tag != wanted.tag)
		return error_set(error, "the tag of the %s is %X, not %X", name, found.tag,
				 wanted.tag);
	/* The standard shows a wrong length both as too small and as too large. */
	if ((found.length_error != 0) != (wanted.length_error != 0))
		return error_set(error, "the length of the %s should be %s", name,
				 wanted.length_error ? "wrong" : "right");
	return true;
}

static bool check_structure(const struct flaws *flaws, const struct cvc *cvc, struct error *error)
{

	for (enum cvc_field field = 0; field < CVC_EXTENSIONS; field++) {
		if ((cvc->field[field].at == NULL) != flaws->omits_field[field])
			return error_set(error, "the %s should be %s", cvc_field_name(field),
					 flaws->omits_field[field] ? "absent" : "present");
	}
	if (!view_equal(cvc->field[CVC_PROFILE], BYTES(0)))
		return error_set(error, "the profile identifier is not 00");
	return check_envelope("body", cvc->body_envelope, flaws->body, error) &&
	       check_envelope("signature", cvc->signature_envelope, flaws->signature, error);
}

static bool check_name(enum cvc_field field, const struct certset *set,
		       const struct set_certificate *certificate,
		       const struct set_certificate *model, struct error *error)
{
	struct view found = certificate->cvc.field[field];
	struct view wanted = certset_holder(set, model);
	struct key_name name;

	if (!key_name_set(&name, found))
		return error_set(error, "the %s is not 1 to 16 printable characters",
				 cvc_field_name(field));
	return !wanted.at || view_equal(found, wanted) ||
	       error_set(error, "the %s is %s, but the holder of %s is %s", cvc_field_name(field),
			 label_text(found).text, model->recipe->id, label_text(wanted).text);
}

/* Variants of a certificate share its name, or the next one in the chain would not fit them. */
static bool check_names(const struct certset *set, const struct set_certificate *certificate,
			struct error *error)
{
	const struct recipe *recipe = certificate->recipe;
	const struct set_certificate *first = set->certificates;

	while (first != certificate && (first->recipe->key != recipe->key ||
					!text_equal(first->recipe->holder, recipe->holder)))
		first++;
	return check_name(CVC_AUTHORITY, set, certificate, &set->certificates[recipe->issuer],
			  error) &&
	       check_name(CVC_HOLDER, set, certificate, first, error);
}

static bool check_chat(const struct recipe *recipe, const struct cvc *cvc, struct error *error)
{
	struct cvc_chat chat;

	if (recipe->flaws.omits_field[CVC_CHAT])
		return true;
	if (!cvc_parse_chat(cvc->field[CVC_CHAT], &chat))
		return error_set(error, "the holder authorization is malformed");
	if (view_equal(chat.oid, terminal_type_oid(recipe->type)) ==
	    recipe->flaws.unsupported_chat_oid)
		return error_set(error, "the terminal type should %s %s",
				 recipe->flaws.unsupported_chat_oid ? "not be" : "be",
				 terminal_type_name(recipe->type));
	return view_equal(chat.authorization, buffer_view(&recipe->authorization)) ||
	       error_set(error, "the authorization is %s, not %s",
			 label_hex(chat.authorization).text,
			 label_hex(buffer_view(&recipe->authorization)).text);
}

static struct label date_field_label(struct view field)
{
	struct date date;

	return cvc_parse_date(field, &date) ? date_label(date) : label_hex(field);
}

static bool check_date(const struct trust_anchor *root, const struct cvc *cvc, enum cvc_field field,
		       const char *rule, struct error *error)
{
	struct view found = cvc->field[field];
	struct buffer wanted = { 0 };

	recipe_put_date(rule, root, &wanted);
	bool ok = !found.at || view_equal(found, buffer_view(&wanted)) ||
		  error_set(error, "the %s is %s, not %s (%s)", cvc_field_name(field),
			    date_field_label(found).text,
			    date_field_label(buffer_view(&wanted)).text, rule);
	buffer_free(&wanted);
	return ok;
}

/* Compares with the key as its unspoilt certificate has it. Any unknown OID is a wrong one. */
static bool check_spoilt_key(const struct set_key *key, const struct set_certificate *certificate,
			     struct error *error)
{
	const struct flaws *flaws = &certificate->recipe->flaws;
	struct cvc_key found = cvc_key_parse(certificate->cvc.field[CVC_KEY]);
	struct cvc_key regular = cvc_key_parse(key->certified_by->cvc.field[CVC_KEY]);
	struct scheme scheme;
	bool ok = view_equal(found.oid, flaws->omits_key_oid ? NO_BYTES : regular.oid);

	if (flaws->key_oid.size > 0)
		ok = found.oid.size > 0 && !oid_to_scheme(found.oid, &scheme);
	ok = ok && (found.stray.size > 0) == (flaws->key_extra.size > 0);
	/* A stray object may stand anywhere, and then hides the parts after it. */
	for (size_t i = 0; ok && i < PART_COUNT; i++)
		ok = view_equal(found.part[i],
				flaws->omits_key_part[i] ? NO_BYTES : regular.part[i]) ||
		     (found.stray.size > 0 && !found.part[i].at);
	return ok ||
	       error_set(error, "the public key is not that of %s with just the flaw of its recipe",
			 key->certified_by->recipe->id);
}

static bool check_key_kind(const struct certset *set, const struct set_key *key,
			   struct error *error)
{
	const struct set_key *issuer =
		&set->keys[set->certificates[key->certified_by->recipe->issuer].recipe->key];
	struct algorithm found = algorithm_of(key->public_key, key->scheme);
	struct algorithm wanted = set->algorithm;
	struct label label = algorithm_label(&found);

	if (key->recipe->kind == KEY_SHORTER) /* the standard lets its hash shrink with it */
		return (found.scheme.kind == wanted.scheme.kind && found.bits < wanted.bits) ||
		       error_set(error, "its key (%s) should be like the root's but shorter",
				 label.text);
	if (key->recipe->kind == KEY_MIGRATION_TARGET &&
	    issuer->recipe->kind != KEY_MIGRATION_TARGET)
		return !algorithm_equal(&found, &wanted) ||
		       error_set(error, "its key (%s) should differ from the root's", label.text);
	if (key->recipe->kind == KEY_MIGRATION_TARGET && issuer->public_key)
		wanted = algorithm_of(issuer->public_key, issuer->scheme);
	return algorithm_equal(&found, &wanted) ||
	       error_set(error, "its key is for %s, not %s", label.text,
			 algorithm_label(&wanted).text);
}

static bool check_independence(const struct certset *set, const struct set_key *key,
			       struct error *error)
{
	struct view ours = key->certified_by->cvc.field[CVC_KEY];
	size_t part = key_curve(key->public_key) ? PART_POINT : PART_MODULUS;

	for (const struct set_key *other = set->keys; other < key; other++) {
		if (other->public_key &&
		    view_equal(cvc_key_parse(ours).part[part],
			       cvc_key_parse(other->certified_by->cvc.field[CVC_KEY]).part[part]))
			return error_set(error,
					 "%s is the same key as %s; all keys must be independent",
					 key->recipe->id, other->recipe->id);
	}
	return true;
}

static bool check_curve_presence(const struct certset *set,
				 const struct set_certificate *certificate,
				 const struct cvc_key *parts, struct error *error)
{
	const struct set_key *key = &set->keys[certificate->recipe->key];
	bool is_link = recipe_role(certificate->recipe) == ROLE_CVCA;
	bool new_curve = key_curve(key->public_key) &&
			 group_name(key_curve(key->public_key)) != set->algorithm.curve;

	if (cvc_key_has_curve(parts))
		return is_link || key->recipe->kind == KEY_SHORTER ||
		       error_set(error, "only a CVCA's certificate may hold domain parameters");
	return !(is_link && new_curve) ||
	       error_set(error, "a link to another curve must hold its domain parameters");
}

static bool check_key(const struct certset *set, const struct set_certificate *certificate,
		      struct error *error)
{
	const struct set_key *key = &set->keys[certificate->recipe->key];
	struct cvc_key parts = cvc_key_parse(certificate->cvc.field[CVC_KEY]);
	struct scheme scheme;

	if (!key->public_key)
		return error_set(error, "no certificate holds %s in a usable form",
				 key->recipe->id);
	if (recipe_spoils_key(certificate->recipe))
		return check_spoilt_key(key, certificate, error);
	if (key->certified_by != certificate) {
		struct key *held = cvc_key_load(&parts, key_curve(key->public_key), &scheme, error);
		bool same = held && key_same_public(held, key->public_key) &&
			    scheme_equal(scheme, key->scheme);

		key_free(held);
		if (!same)
			return error_set(error, "it should hold the same key as %s",
					 key->certified_by->recipe->id);
	}
	return check_curve_presence(set, certificate, &parts, error) &&
	       check_key_kind(set, key, error) && check_independence(set, key, error);
}

static bool exceeds_modulus(const struct key *signer, struct view signature)
{
	struct buffer modulus = { 0 };

	key_put_public(signer, &modulus);
	bool above = modulus.size == signature.size &&
		     memcmp(signature.at, modulus.at, modulus.size) > 0;
	buffer_free(&modulus);
	return above;
}

bool signature_shows_damage(enum signature_damage damage, const struct key *signer,
			    struct view signature)
{
	size_t size = signature_size(signer);

	if (signature.size != (damage == DAMAGE_LAST_BYTE_DROPPED ? size - 1 : size))
		return false;
	if (damage == DAMAGE_ABOVE_MODULUS)
		return exceeds_modulus(signer, signature);
	return view_is_zero(view_head(signature, size / 2)) == (damage == DAMAGE_R_ZERO) &&
	       view_is_zero(view_after(signature, size / 2)) == (damage == DAMAGE_S_ZERO);
}

static bool check_signature(const struct certset *set, const struct set_certificate *certificate,
			    struct error *error)
{
	const struct recipe *recipe = certificate->recipe;
	const struct set_key *signer = &set->keys[set->recipes.certificates[recipe->issuer].key];
	const struct cvc *cvc = &certificate->cvc;

	if (!signer->public_key)
		return error_set(error,
				 "its signature cannot be checked without a certificate for %s",
				 signer->recipe->id);
	bool valid =
		signature_verify(signer->public_key, signer->scheme, cvc->body, cvc->signature);
	if (recipe->flaws.damage == DAMAGE_NONE)
		return valid || error_set(error, "its signature does not verify with %s",
					  signer->recipe->id);
	return (!valid &&
		signature_shows_damage(recipe->flaws.damage, signer->public_key, cvc->signature)) ||
	       error_set(error, "its signature is not damaged as its recipe says");
}

static bool check_terms(const struct recipe *recipe, const struct trust_anchor *root,
			const struct cvc *cvc, struct error *error)
{
	return check_chat(recipe, cvc, error) &&
	       check_date(root, cvc, CVC_EFFECTIVE, recipe->effective, error) &&
	       check_date(root, cvc, CVC_EXPIRY, recipe->expiry, error);
}

bool certificate_has_form(const struct recipe *recipe, const struct trust_anchor *root,
			  const struct cvc *cvc, struct error *error)
{
	return check_structure(&recipe->flaws, cvc, error) && check_terms(recipe, root, cvc, error);
}

bool certificate_is_sound(const struct certset *set, const struct set_certificate *certificate,
			  struct error *error)
{
	const struct recipe *recipe = certificate->recipe;

	return check_structure(&recipe->flaws, &certificate->cvc, error) &&
	       check_names(set, certificate, error) &&
	       check_terms(recipe, certset_anchor(set, recipe), &certificate->cvc, error) &&
	       check_key(set, certificate, error) && check_signature(set, certificate, error);
}
