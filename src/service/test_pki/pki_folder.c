#include "service/test_pki/pki_folder.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/tlv.h"
#include "formats/lists/defect_list.h"
#include "formats/x509/certificate_file.h"
#include "service/test_pki/black_lists.h"
#include "service/test_pki/hierarchy.h"

bool pki_folder_read(const char *folder, const char *subfolder, struct credentials *credentials,
		     struct error *error)
{
	char *path = path_join(folder, subfolder);
	bool ok = credentials_read(path, credentials, error);

	free(path);
	return ok;
}

static bool write_in(const char *folder, const char *subfolder,
		     const struct credentials *credentials, struct error *error)
{
	char *path = path_join(folder, subfolder);
	bool ok = credentials_write(path, credentials, error);

	free(path);
	return ok;
}

static bool make_in(const char *folder, const char *subfolder,
		    const struct certificate_order *order, struct credentials *made,
		    struct error *error)
{
	return credentials_make(order, made, error) && write_in(folder, subfolder, made, error);
}

bool pki_folder_register(const char *folder, struct store *store,
			 const struct registration *registration, const char *host,
			 struct error *error)
{
	const char *name = registration->name;
	bool needs_none = registration->certificate.size > 0 || registry_has(store, name) ||
			  text_equal(name, ANONYMOUS_CLIENT);
	struct credentials authority = { 0 };
	struct credentials made = { 0 };
	struct buffer der = { 0 };

	if (!registry_put(store, registration, error))
		return false;
	if (needs_none)
		return !host || error_set(error, "--host is for a certificate that is made here");
	const struct certificate_order order = { USE_TLS, "UT", name, host, &authority };
	bool ok = pki_folder_read(folder, TLS_AUTHORITY_FOLDER, &authority, error) &&
		  make_in(folder, label_format("clients/%s", name).text, &order, &made, error) &&
		  certificate_to_der(buffer_view(&made.certificate), &der);
	const struct registration certified = { .name = name, .certificate = buffer_view(&der) };
	ok = ok && registry_put(store, &certified, error);
	buffer_free(&der);
	credentials_free(&made);
	credentials_free(&authority);
	return ok;
}

void pki_folder_publish(struct store *store, enum parameter list, struct view content)
{
	const struct sql_value name = sql_text(parameter_info(list)->name);

	if (content.size == 0)
		store_run(store, "DELETE FROM lists WHERE name = ?", WITH(name));
	else
		store_run(store, "REPLACE INTO lists VALUES ('cvca', ?1, ?2), ('dv', ?1, ?2)",
			  WITH(name, sql_blob(content)));
}

static bool create_tls(const char *folder, const char *country, const char *host,
		       struct error *error)
{
	struct credentials authority = { 0 };
	struct credentials server = { 0 };
	const struct certificate_order orders[] = {
		{ USE_AUTHORITY, country, "TLS authority", NULL, NULL },
		{ USE_TLS, country, "TLS server", host, &authority },
	};
	bool ok = make_in(folder, TLS_AUTHORITY_FOLDER, &orders[0], &authority, error) &&
		  make_in(folder, SERVER_FOLDER, &orders[1], &server, error);

	credentials_free(&server);
	credentials_free(&authority);
	return ok;
}

static void put_master_list(const struct credentials *csca, struct buffer *content)
{
	tlv_put_number(content, 0);
	size_t start = content->size;
	certificate_to_der(buffer_view(&csca->certificate), content);
	tlv_wrap(content, start, TAG_SET);
	tlv_wrap(content, 0, TAG_SEQUENCE);
}

/* It revokes a made-up document signer as one that was used for testing. */
static void put_defect_list(struct buffer *content)
{
	const uint8_t testing = 2;
	struct buffer identifier = { 0 };
	struct buffer known = { 0 };
	struct buffer defects = { 0 };

	entropy_put(&system_entropy, hash_size(HASH_SHA1), &identifier);
	tlv_wrap(&identifier, 0, TAG_SIGNER_KEY_ID);
	defect_list_put_known(&known, defect_info(DEFECT_CERT_REVOKED)->oid,
			      BYTES(TAG_STATUS_CODE, 1, testing));
	defect_list_put_defect(&defects, buffer_view(&identifier), NO_BYTES, buffer_view(&known));
	defect_list_encode(HASH_SHA256, buffer_view(&defects), content);
	buffer_free(&defects);
	buffer_free(&known);
	buffer_free(&identifier);
}

static bool create_list(struct store *store, const char *folder, const char *country,
			const struct credentials *csca, enum list_kind kind, struct error *error)
{
	bool is_master = kind == LIST_MASTER;
	const struct certificate_order order = { is_master ? USE_MASTER_LISTS : USE_SIGNING,
						 country,
						 is_master ? "Master list signer" : "List signer",
						 NULL, csca };
	struct credentials credentials = { 0 };
	struct buffer content = { 0 };
	struct buffer list = { 0 };
	bool ok = make_in(folder, is_master ? "signers/master-lists" : LIST_SIGNER_FOLDER, &order,
			  &credentials, error);
	const struct list_signer signer = credentials_as_signer(&credentials);

	if (is_master)
		put_master_list(csca, &content);
	else
		put_defect_list(&content);
	ok = ok && signed_list_make(kind, buffer_view(&content), is_master ? NULL : "Internal",
				    &signer, &list, error);
	pki_folder_publish(store, is_master ? MASTER_LIST : DEFECT_LIST, buffer_view(&list));
	buffer_free(&list);
	buffer_free(&content);
	credentials_free(&credentials);
	return ok;
}

static bool create_lists(struct store *store, const char *folder, const char *country,
			 struct error *error)
{
	const struct certificate_order order = { USE_AUTHORITY, country, "CSCA", NULL, NULL };
	struct credentials csca = { 0 };
	bool ok = make_in(folder, "signers/csca", &order, &csca, error) &&
		  create_list(store, folder, country, &csca, LIST_MASTER, error) &&
		  create_list(store, folder, country, &csca, LIST_DEFECTS, error) &&
		  black_lists_create(store, error);

	credentials_free(&csca);
	return ok;
}

static bool register_for_everything(const char *folder, struct store *store, const char *name,
				    struct error *error)
{
	static const char *const everything[] = { "*" };
	const struct registration registration = {
		.name = name,
		.sector = DEFAULT_SECTOR,
		.grants = { [GRANT_MESSAGE] = { everything, 1 }, [GRANT_KEY] = { everything, 1 } },
	};

	return pki_folder_register(folder, store, &registration, NULL, error);
}

bool pki_folder_create(const char *folder, const struct cvc_party *root, const char *host,
		       struct error *error)
{
	struct label country = label_text(view_head(cvc_party_name(root), CVC_COUNTRY_SIZE));

	if (!folder_create(folder, error) || !create_tls(folder, country.text, host, error))
		return false;
	struct store *store = store_create(folder, error);
	if (!store)
		return false;
	store_begin(store, STORE_WRITE);
	bool ok = create_lists(store, folder, country.text, error) &&
		  register_for_everything(folder, store, FIRST_CLIENT, error) &&
		  register_for_everything(folder, store, ANONYMOUS_CLIENT, error) &&
		  hierarchy_create(store, folder, root, error);
	ok = store_end(store, ok, error);
	store_close(store);
	return ok;
}
