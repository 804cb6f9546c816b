#include "runner/sample/set_match.h"

#include "base/file.h"
#include "formats/eac/oid.h"
#include "runner/apps/application.h"
#include "runner/ledger/renewal.h"

static bool check_book(const struct certset *set, enum recipe_book book, struct error *error)
{
	return set->recipes.book == book ||
	       error_set(error, "it is for %s",
			 set->recipes.book == BOOK_ESIGN ? "signature cards" : "passports");
}

bool set_check_passport_root(const struct certset *set, const struct ics *ics, struct error *error)
{
	const struct ics_terminal_authentication *ta = &ics->ta;
	unsigned needed = (ics_has(ics, FEATURE_DG3) ? RIGHT_DG3 : 0U) |
			  (ics_has(ics, FEATURE_DG4) ? RIGHT_DG4 : 0U);
	struct cvc_chat chat = { 0 };

	if (!algorithm_equal(&set->algorithm, &ta->algorithm))
		return error_set(error, "it is for %s, but the ICS declares %s",
				 algorithm_label(&set->algorithm).text,
				 algorithm_label(&ta->algorithm).text);
	if (ta->has_trust_point && !trust_anchor_equal(&set->anchor, &ta->trust_point))
		return error_set(error, "its root is %s, but the ICS declares %s",
				 trust_anchor_label(&set->anchor).text,
				 trust_anchor_label(&ta->trust_point).text);
	cvc_parse_chat(set->root->cvc.field[CVC_CHAT], &chat);
	if (!view_equal(chat.oid, OID_INSPECTION_SYSTEM))
		return error_set(error, "its root is not a CVCA for inspection systems");
	return (chat.rights & needed) == needed ||
	       error_set(error, "its root has no right to %s, which the ICS declares",
			 needed & ~chat.rights & RIGHT_DG3 ? "DG3" : "DG4");
}

static bool check_target(const struct set_key *key, const struct ics *ics, struct error *error)
{
	struct algorithm found = algorithm_of(key->public_key, key->scheme);

	for (size_t i = 0; i < ics->ta.target_count; i++) {
		if (algorithm_equal(&found, &ics->ta.targets[i]))
			return true;
	}
	return ics->ta.target_count == 0 ||
	       error_set(error, "it migrates to %s, which is no target in the ICS",
			 algorithm_label(&found).text);
}

static bool check_certificate(const struct certset *set, const struct set_certificate *certificate,
			      const struct ics *ics, struct error *error)
{
	const struct recipe *recipe = certificate->recipe;
	struct view declared_oid = buffer_view(&ics->ta.unsupported_chat_oid);
	struct cvc_key parts = cvc_key_parse(certificate->cvc.field[CVC_KEY]);
	struct cvc_chat chat = { 0 };

	cvc_parse_chat(certificate->cvc.field[CVC_CHAT], &chat);
	if (recipe->flaws.unsupported_chat_oid && declared_oid.size > 0 &&
	    !view_equal(chat.oid, declared_oid))
		return error_set(error, "%s has the terminal type %s, but the ICS asks for %s",
				 recipe->id, oid_label(chat.oid).text,
				 oid_label(declared_oid).text);
	if (recipe_role(recipe) != ROLE_CVCA || !recipe->holder)
		return true;
	if (recipe->feature == FEATURE_MIG)
		return check_target(&set->keys[recipe->key], ics, error);
	return !set->algorithm.curve ||
	       cvc_key_has_curve(&parts) == ics->ta.link_domain_parameters ||
	       error_set(error,
			 "%s has %sdomain parameters, against link-domain-parameters in the ICS",
			 recipe->id, cvc_key_has_curve(&parts) ? "" : "no ");
}

/* Section 2.4 of the test plan wants all rights there, but the terminals' own are enough. */
static bool check_rights(const struct certset *set, const struct recipe *recipe,
			 struct error *error)
{
	const struct set_certificate *root = &set->certificates[recipe->root];
	const struct cvc_chat wanted = { .authorization = buffer_view(&recipe->authorization) };
	enum terminal_type type = TERMINAL_INSPECTION;
	struct cvc_chat chat;

	if (!cvc_parse_chat(root->cvc.field[CVC_CHAT], &chat) || !chat_type(&chat, &type) ||
	    type != recipe->type)
		return error_set(error, "%s is no CVCA for %s", root->recipe->id,
				 terminal_type_name(recipe->type));
	return (chat_rights(&wanted) & ~chat_rights(&chat)) == 0 ||
	       error_set(error, "%s lacks rights that %s needs", root->recipe->id, recipe->id);
}

/* A card has one date, which either chain raises to the effective date of its root. */
static bool check_dates(const struct certset *set, struct error *error)
{
	const int terminal_days = 14;
	struct date first = set->anchor.effective;
	struct date second = set->second_anchor.effective;

	return (date_compare(first, date_add_days(second, terminal_days)) <= 0 &&
		date_compare(second, date_add_days(first, terminal_days)) <= 0) ||
	       error_set(error,
			 "its roots take effect on %s and %s, so one chain would make the "
			 "other's terminals expire",
			 date_label(first).text, date_label(second).text);
}

bool set_check_esign_roots(const struct certset *set, const struct ics *ics, struct error *error)
{
	for (size_t i = 0; i < set->recipes.root_count; i++) {
		struct algorithm found = algorithm_of(set->keys[i].public_key, set->keys[i].scheme);

		if (!algorithm_equal(&found, &ics->ta.algorithm))
			return error_set(error, "%s is for %s, but the ICS declares %s",
					 set->recipes.certificates[i].id,
					 algorithm_label(&found).text,
					 algorithm_label(&ics->ta.algorithm).text);
	}
	for (size_t i = set->recipes.root_count; i < set->recipes.count; i++) {
		if (!check_rights(set, &set->recipes.certificates[i], error))
			return false;
	}
	return check_dates(set, error);
}

bool set_matches_ics(const struct certset *set, const struct ics *ics, struct error *error)
{
	const struct application_driver *driver = application_driver_of(ics);
	bool ok = check_book(set, driver->book, error) && driver->check_roots(set, ics, error);

	for (size_t i = 0; ok && i < set->recipes.count; i++) {
		if (!error_is_set(&set->certificates[i].problem))
			ok = check_certificate(set, &set->certificates[i], ics, error);
	}
	if (!ok && path_exists(set->folder, RENEWED_ICS) &&
	    path_exists(set->folder, CERTSET_DESCRIPTION))
		error_set(error, "%s (a renewed set has its own statement, %s)", error->text,
			  RENEWED_ICS);
	return ok || xml_error(error, ics->ta.element,
			       "the set %s does not suit: %s; correct the ICS, or get the sample's "
			       "set: from the vendor with 'emrtdtest certs import', or from the "
			       "CVCA's key with 'emrtdtest certs generate'",
			       set->folder, error->text);
}

static bool load_declared_set(const struct ics *ics, struct certset *set, struct error *error)
{
	if (!ics->ta.certificates)
		return xml_error(
			error, ics->ta.element,
			"no certificate set is named; add certificates=\"DIR\", or use --certs");
	return certset_load(ics->ta.certificates, ics->ta.trust_point_file, set, error) ||
	       xml_error(error, ics->ta.element,
			 "the certificate set: %s; correct certificates=\"DIR\", which starts at "
			 "this file's folder, or use --certs",
			 error->text);
}

bool set_load_for_ics(const char *folder, const struct ics *ics, struct certset *set,
		      struct error *error)
{
	bool loaded = folder ? certset_load(folder, ics->ta.trust_point_file, set, error) ||
				       error_locate(error, "the certificate set")
			     : load_declared_set(ics, set, error);

	return loaded && set_matches_ics(set, ics, error);
}
