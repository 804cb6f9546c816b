#include "runner/ledger/trust_ledger.h"

#include <stdlib.h>

#define DATE_FIELD "current_date"
#define POINTS_FIELD "trust_points"

static const char *first_point(const json_t *values)
{
	return json_string_value(json_array_get(json_object_get(values, POINTS_FIELD), 0));
}

const char *trust_ledger_primary(const struct ledger *ledger)
{
	return first_point(ledger_state(ledger));
}

static bool read_date(const json_t *object, const char *field, struct date *date)
{
	const char *text = json_string_value(json_object_get(object, field));

	return text && date_parse(text, date) && date_is_valid(*date);
}

bool trust_ledger_date(const struct ledger *ledger, struct date *date)
{
	return read_date(ledger_pending(ledger), DATE_FIELD, date) ||
	       read_date(ledger_state(ledger), DATE_FIELD, date);
}

bool trust_ledger_is_in_doubt(const struct ledger *ledger)
{
	return first_point(ledger_pending(ledger)) != NULL;
}

/* The latest, should two sets have used one name. */
static const json_t *find_link(const struct ledger *ledger, const char *name)
{
	const json_t *links = ledger_list(ledger, "links");

	for (size_t i = json_array_size(links); i > 0; i--) {
		const json_t *link = json_array_get(links, i - 1);

		if (text_equal(json_string_value(json_object_get(link, "name")), name))
			return link;
	}
	return NULL;
}

char *trust_ledger_link_file(const struct ledger *ledger, const char *kind)
{
	const json_t *link = find_link(ledger, trust_ledger_primary(ledger));
	const char *name = json_string_value(json_object_get(link, kind));

	return name ? path_join(ledger->folder, path_name(name)) : NULL;
}

static struct label holder_of(const struct presented_certificate *certificate)
{
	return label_text(certificate->cvc->field[CVC_HOLDER]);
}

struct presented_certificate presented_from_set(const struct certset *set,
						const struct set_certificate *certificate)
{
	const struct set_key *key = &set->keys[certificate->recipe->key];
	/* The root's key is the vendor's, and stays where it is. */
	bool has_key = key != &set->keys[ROOT_KEY] && !error_is_set(&key->problem);

	return (struct presented_certificate){
		.stem = certificate->recipe->id,
		.file = buffer_view(&certificate->file),
		.cvc = &certificate->cvc,
		.is_link = certset_effect(set, certificate) == EFFECT_TRUST_POINT,
		.private_key = has_key ? key->private_key : NULL,
	};
}

/* The files are named by the certificate's hash, so that no key ever replaces another. */
static bool keep_link(struct ledger *ledger, const struct presented_certificate *link,
		      struct error *error)
{
	struct buffer bytes = { 0 };
	struct date effective = { 0 };

	hash_put(&bytes, HASH_SHA256, link->cvc->content);
	struct label stem = label_format("%s-%s", link->stem,
					 label_hex(view_head(buffer_view(&bytes), 8)).text);
	struct label file = label_format("%s.cvcert", stem.text);
	struct label key_file = label_format("%s.pkcs8", stem.text);
	buffer_truncate(&bytes, 0);
	if (link->private_key)
		key_encode_private(link->private_key, &bytes);
	bool ok = (!link->private_key ||
		   ledger_keep_file(ledger, key_file.text, buffer_view(&bytes), error)) &&
		  ledger_keep_file(ledger, file.text, link->file, error);
	buffer_free(&bytes);
	cvc_parse_date(link->cvc->field[CVC_EFFECTIVE], &effective);
	if (ok)
		json_append(ledger_list(ledger, "links"),
			    json_pack("{ss ss ss ss*}", "name", holder_of(link).text, "effective",
				      date_label(effective).text, "certificate", file.text, "key",
				      link->private_key ? key_file.text : NULL));
	return ok;
}

/* A chip's date never goes back. */
static void advance_date(const struct ledger *ledger, struct date date, json_t *values)
{
	struct date known;

	if (!read_date(ledger_state(ledger), DATE_FIELD, &known) || date_compare(date, known) > 0)
		json_put(values, DATE_FIELD, json_text(date_label(date).text));
}

bool trust_ledger_announce(struct ledger *ledger, const struct presented_certificate *certificate,
			   const struct ledger_cause *cause, struct error *error)
{
	struct date effective;

	if (certificate->is_link && !keep_link(ledger, certificate, error))
		return false;
	ledger_settle(ledger, LEDGER_UNKNOWN);
	json_t *values = json_object();
	if (cvc_parse_date(certificate->cvc->field[CVC_EFFECTIVE], &effective) &&
	    date_is_valid(effective))
		advance_date(ledger, effective, values);
	if (certificate->is_link)
		json_put(values, POINTS_FIELD,
			 json_pack("[s s*]", holder_of(certificate).text,
				   trust_ledger_primary(ledger)));
	ledger_announce(ledger, cause, values);
	return ledger_save(ledger, error);
}

/* For a sample that went through unit M without this ledger. */
static bool adopt_link(struct ledger *ledger, const struct certset *set, struct view name,
		       struct error *error)
{
	if (!set || find_link(ledger, label_text(name).text))
		return true;
	for (size_t i = 0; i < set->recipes.count; i++) {
		const struct set_certificate *certificate = &set->certificates[i];

		if (certificate->recipe->holder && !error_is_set(&certificate->problem) &&
		    certset_effect(set, certificate) == EFFECT_TRUST_POINT &&
		    view_equal(certset_holder(set, certificate), name)) {
			const struct presented_certificate link =
				presented_from_set(set, certificate);

			return keep_link(ledger, &link, error);
		}
	}
	return true;
}

/* A faulty chip may list its newer trust point last. */
static void settle_by_names(struct ledger *ledger, const char *primary, const char *second)
{
	const char *announced = first_point(ledger_pending(ledger));

	if (!announced)
		ledger_settle(ledger, LEDGER_UNKNOWN);
	else
		ledger_settle(ledger,
			      text_equal(announced, primary) || text_equal(announced, second)
				      ? LEDGER_TAKEN
				      : LEDGER_REFUSED);
}

bool trust_ledger_observe(struct ledger *ledger, const struct certset *set, struct view cvca,
			  struct error *error)
{
	struct trust_point_names found = lds_read_cvca(cvca);
	struct label primary = label_text(found.name[0]);
	json_t *state = ledger_state(ledger);
	struct date date;

	if (found.count == 0)
		return true;
	if (!adopt_link(ledger, set, found.name[0], error))
		return false;
	json_t *before = json_deep_copy(ledger->root);
	struct label second = label_text(found.name[1]);
	settle_by_names(ledger, primary.text, second.text);
	bool is_swapped =
		text_equal(trust_ledger_primary(ledger), second.text) &&
		text_equal(
			json_string_value(json_array_get(json_object_get(state, POINTS_FIELD), 1)),
			primary.text);
	if (!text_equal(trust_ledger_primary(ledger), primary.text) && !is_swapped)
		json_object_del(state, DATE_FIELD);
	json_put(state, POINTS_FIELD,
		 json_pack("[s s*]", primary.text, found.count > 1 ? second.text : NULL));
	if (set && view_equal(found.name[0], key_name_view(&set->anchor.name)))
		advance_date(ledger, set->anchor.effective, state);
	else if (read_date(find_link(ledger, primary.text), "effective", &date))
		advance_date(ledger, date, state);
	bool changed = !json_equal(before, ledger->root);
	json_decref(before);
	bool is_worth_saving = ledger->is_locked || (ledger->is_stored && changed);
	return !is_worth_saving || ledger_save(ledger, error);
}
