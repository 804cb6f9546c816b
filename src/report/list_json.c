#include "report/list_json.h"

#include "certset/list_recipe.h"
#include "formats/lists/black_list.h"
#include "formats/lists/defect_list.h"

static void put_string(json_t *object, const char *name, struct tlv string)
{
	struct buffer joined = { 0 };

	if (ber_present(string))
		json_put(object, name, json_hex(ber_octets(string, &joined)));
	buffer_free(&joined);
}

static json_t *known_json(const struct known_defect *known)
{
	json_t *entry = json_pack("{so}", "type", json_text(known_defect_label(known).text));
	struct tlv given = known->parameters;
	uint32_t number = 0;
	struct error unused;
	enum defect_parameters form =
		known->type != DEFECT_UNKNOWN && known_defect_check(known, &unused)
			? defect_info(known->type)->parameters
			: TAKES_NOTHING;

	if (form == TAKES_STATUS && defect_status(given, &number)) {
		json_put_count(entry, "status", number);
	} else if (form == TAKES_DATA_GROUPS) {
		json_t *groups = json_array();

		while (ber_number(ber_take(&given.value, TAG_INTEGER), &number))
			json_append(groups, json_integer(number));
		json_put(entry, "data_groups", groups);
	} else if (ber_present(given)) {
		json_put(entry, "parameters", json_hex(given.whole));
	}
	return entry;
}

static json_t *defect_json(struct defect *defect)
{
	json_t *entry = json_pack("{so}", "note", json_text(defect_signer_label(defect).text));
	json_t *list = json_array();
	struct known_defect known;

	if (ber_present(defect->issuer))
		json_put(entry, "issuer", json_hex(defect->issuer.whole));
	put_string(entry, "serial", defect->serial);
	put_string(entry, "key_id", defect->key_id);
	put_string(entry, "certificate_hash", defect->certificate_hash);
	while (known_defect_next(&defect->known, &known))
		json_append(list, known_json(&known));
	json_put(entry, "known", list);
	return entry;
}

static bool put_defect_list(struct view content, json_t *root, struct error *error)
{
	enum hash hash = HASH_SHA256;
	struct defect_list list;
	struct defect defect;

	if (!defect_list_parse(content, &list, error))
		return list.version > 0 && error_locate(error, "a list of the later version %zu",
							(size_t)list.version + 1);
	json_t *defects = json_array();
	json_put_count(root, "version", (size_t)list.version + 1);
	json_put(root, "hash",
		 json_text(hash_from_oid(list.hash, &hash) ? hash_name(hash)
							   : oid_label(list.hash).text));
	while (defect_next(&list.defects, &defect))
		json_append(defects, defect_json(&defect));
	json_put(root, "defects", defects);
	return true;
}

static json_t *sectors_json(struct view sectors)
{
	struct black_list_sector sector;
	json_t *list = json_array();
	struct view entry;

	while (black_list_next_sector(&sectors, &sector)) {
		json_t *entries = json_array();

		while (tlv_take(&sector.entries, TAG_OCTET_STRING, &entry))
			json_append(entries, json_hex(entry));
		json_append(list,
			    json_pack("{so so}", "id", json_hex(sector.id), "entries", entries));
	}
	return list;
}

static bool put_black_list(struct view content, json_t *root, struct error *error)
{
	struct black_list list;
	bool ok = black_list_parse(content, &list, error);

	if (ok) {
		json_put_count(root, "version", (size_t)list.version + 1);
		json_put(root, "type", json_text(black_list_type_name(list.type)));
		json_put(root, "id", json_hex(list.id));
		if (list.base.at)
			json_put(root, "base", json_hex(list.base));
		json_put(root, "sectors", sectors_json(list.sectors));
	}
	black_list_free(&list);
	return ok;
}

json_t *list_json(struct view file, struct error *error)
{
	enum list_kind kind = LIST_MASTER;
	json_t *root = NULL;
	struct cms cms;

	if (cms_parse(file, &cms) && list_kind_from_type(cms.content_type.value, &kind) &&
	    kind != LIST_MASTER) {
		struct view description = signed_list_description(&cms);

		root = json_pack("{si ss}", "format", LIST_RECIPE_FORMAT, "list",
				 kind == LIST_BLACK ? "black" : "defect");
		if (description.at)
			json_put(root, "description",
				 json_text(label_format("%.*s", (int)description.size,
							(const char *)description.at)
						   .text));
		if (!(kind == LIST_BLACK ? put_black_list : put_defect_list)(cms.content, root,
									     error)) {
			json_decref(root);
			root = NULL;
		}
	} else {
		error_set(error, "not a defect list or a black list");
	}
	cms_free(&cms);
	return root;
}
