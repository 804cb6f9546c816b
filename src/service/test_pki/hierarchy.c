#include "service/test_pki/hierarchy.h"

#include <stdlib.h>

#include "base/file.h"
#include "formats/cvc/cvc_request.h"
#include "formats/eac/oid.h"
#include "service/test_pki/authority.h"

enum {
	CVCA_MONTHS = 36,
	LAST_SEQUENCE_NUMBER = 99999
};

static bool save(const char *folder, const char *subfolder, const char *name, struct view content,
		 struct error *error)
{
	return file_write_below(folder, subfolder, name, content, WRITE_DURABLE, error);
}

/* The dates, the scheme and the rights are those of `model`. */
static bool certify_itself(struct view name, struct key *key, const struct cvc_party *model,
			   struct cvc_party *root, struct error *error)
{
	const struct cvc_party self = { .cvc.field[CVC_HOLDER] = name,
					.chat = model->chat,
					.key = key,
					.scheme = model->scheme };
	const struct certification order = { .issuer = &self,
					     .holder = name,
					     .key = key,
					     .role = ROLE_CVCA,
					     .effective = model->effective,
					     .expiry = model->expiry };

	return authority_certify(&order, root, error);
}

bool hierarchy_make_root(const char *country, const struct algorithm *algorithm,
			 bool authentication_terminals, struct date today, struct cvc_party *root,
			 struct error *error)
{
	const struct cvc_chat inspection = { OID_INSPECTION_SYSTEM, BYTES(0xC3), ROLE_CVCA, 0 };
	const struct cvc_chat authentication = { OID_AUTHENTICATION_TERMINAL,
						 BYTES(0xFE, 0x1F, 0xFF, 0xFF, 0xFF), ROLE_CVCA,
						 0 };
	struct cvc_party model = { .chat = authentication_terminals ? authentication : inspection,
				   .scheme = algorithm->scheme,
				   .effective = date_add_months(today, -1) };
	struct key *key = algorithm_generate_key(algorithm);

	model.expiry = date_add_months(model.effective, CVCA_MONTHS);
	if (certify_itself(view_of_text(label_format("%sLABCVCA00001", country).text), key, &model,
			   root, error))
		return cvc_party_take_key(root, key, error);
	key_free(key);
	return false;
}

/* The name of this holder with a higher sequence number than any so far. */
static struct label next_name(struct store *store, struct view holder)
{
	unsigned number = 0;
	struct label name;

	do
		name = label_format("%.*s%05u", (int)holder.size, (const char *)holder.at,
				    ++number);
	while (number < LAST_SEQUENCE_NUMBER &&
	       store_number(
		       store,
		       "SELECT 1 FROM certificates WHERE holder = ?1 AND (name = ?2 OR (name > ?2"
		       " AND substr(CAST(name AS TEXT), -5) NOT GLOB '*[^0-9]*'))",
		       WITH(sql_blob(holder), sql_blob(view_of_text(name.text)))));
	return name;
}

/* Gives `order` a new key, and the next name of `holder`. */
static bool certify_new_key(struct store *store, struct certification order, struct view holder,
			    struct cvc_party *made, struct error *error)
{
	struct key *key = cvc_key_generate_like(order.issuer->key);
	struct label name = next_name(store, holder);

	order.key = key;
	order.holder = view_of_text(name.text);
	if (authority_certify(&order, made, error))
		return cvc_party_take_key(made, key, error);
	key_free(key);
	return false;
}

/* A lasting holder is the PKI's own. One that is not expires on its first day. */
static bool add_holder(struct store *store, const struct cvc_party *issuer, const char *mnemonic,
		       bool lasting, struct cvc_party *made, struct error *error)
{
	struct label holder =
		label_format("%.2s%s", (const char *)cvc_party_name(issuer).at, mnemonic);
	struct buffer sector = { 0 };

	store_bytes(store, "SELECT id FROM sectors WHERE name = ?", WITH(sql_text(DEFAULT_SECTOR)),
		    &sector);
	const struct certification order = {
		.issuer = issuer,
		.role = issuer->chat.role == ROLE_CVCA ? ROLE_DOMESTIC_DV : ROLE_TERMINAL,
		.effective = issuer->effective,
		.expiry = lasting ? issuer->expiry : issuer->effective,
		.sector_id = buffer_view(&sector),
	};
	bool ok = certify_new_key(store, order, view_of_text(holder.text), made, error);
	if (ok)
		authority_record(store, made, lasting, NO_BYTES);
	buffer_free(&sector);
	return ok;
}

/* For the tests of failure_expired. The role names the service that knows it. */
static bool add_expired(struct store *store, const char *folder, const struct cvc_party *issuer,
			struct error *error)
{
	bool by_cvca = issuer->chat.role == ROLE_CVCA;
	const char *role = by_cvca ? "cvca" : "dv";
	struct cvc_party made = { 0 };
	struct buffer key = { 0 };
	bool ok = add_holder(store, issuer, by_cvca ? "OLDDV" : "OLDTERM", false, &made, error);

	if (ok)
		key_encode_private(made.key, &key);
	ok = ok &&
	     save(folder, "expired", label_format("%s.cvcert", role).text, buffer_view(&made.file),
		  error) &&
	     save(folder, "expired", label_format("%s.pkcs8", role).text, buffer_view(&key), error);
	buffer_free(&key);
	cvc_party_free(&made);
	return ok;
}

static bool add_subordinates(struct store *store, const char *folder, const struct cvc_party *cvca,
			     bool with_expired, struct error *error)
{
	struct cvc_party dv = { 0 };
	struct cvc_party terminal = { 0 };
	bool ok = add_holder(store, cvca, "OWNDV", true, &dv, error) &&
		  add_holder(store, &dv, "OWNTCC", true, &terminal, error) &&
		  (!with_expired || (add_expired(store, folder, cvca, error) &&
				     add_expired(store, folder, &dv, error))) &&
		  save(folder, ".", "dv.cvcert", buffer_view(&dv.file), error) &&
		  save(folder, ".", "terminal.cvcert", buffer_view(&terminal.file), error);

	cvc_party_free(&terminal);
	cvc_party_free(&dv);
	return ok;
}

bool hierarchy_create(struct store *store, const char *folder, const struct cvc_party *root,
		      struct error *error)
{
	if (root->chat.role != ROLE_CVCA || !cvc_name_is_sound(cvc_party_name(root)))
		return error_set(error, "%s is not a CVCA with a sound name",
				 label_text(cvc_party_name(root)).text);
	authority_record(store, root, true, NO_BYTES);
	return add_subordinates(store, folder, root, true, error) &&
	       save(folder, ".", "root.cvcert", buffer_view(&root->file), error) &&
	       save(folder, ".", "cvca.cvcert", buffer_view(&root->file), error);
}

bool hierarchy_roll_over(struct store *store, const char *folder, struct date today,
			 struct error *error)
{
	struct cvc_party old = { 0 };
	struct cvc_party link = { 0 };
	struct cvc_party root = { 0 };
	const struct certification order = { .issuer = &old,
					     .role = ROLE_CVCA,
					     .effective = today,
					     .expiry = date_add_months(today, CVCA_MONTHS) };
	bool ok = authority_current(store, LEVEL_CVCA, &old, error) &&
		  (date_compare(today, old.effective) >= 0 ||
		   error_set(error, "the present CVCA key is not valid before %s",
			     date_label(old.effective).text)) &&
		  certify_new_key(store, order, cvc_name_holder(cvc_party_name(&old)), &link,
				  error) &&
		  certify_itself(cvc_party_name(&link), link.key, &link, &root, error);

	if (ok)
		authority_record(store, &link, true, NO_BYTES);
	ok = ok && add_subordinates(store, folder, &link, false, error) &&
	     save(folder, ".", "link.cvcert", buffer_view(&link.file), error) &&
	     save(folder, ".", "cvca.cvcert", buffer_view(&root.file), error);
	cvc_party_free(&root);
	cvc_party_free(&link);
	cvc_party_free(&old);
	return ok;
}
