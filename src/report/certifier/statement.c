#include "report/certifier/statement.h"

#include <stdlib.h>

#include "formats/eac/pace.h"
#include "ics/ics.h"

static void add(json_t *list, const char *use, struct label algorithm, unsigned bits)
{
	json_t *entry = json_object();

	json_put(entry, "use", json_text(use));
	json_put(entry, "algorithm", json_text(algorithm.text));
	if (bits > 0)
		json_put_count(entry, "bits", bits);
	json_append(list, entry);
}

static struct label agreement_label(bool is_elliptic, const struct named_group *group,
				    enum cipher cipher)
{
	return label_format("%s%s%s, %s", is_elliptic ? "ECDH" : "DH", group ? " on " : "",
			    group ? group->name : "", cipher_name(cipher));
}

static void add_pace(json_t *list, const struct pace_info *info)
{
	const struct named_group *group = info->explicit_group;

	if (!group && info->parameters.present)
		group = named_group_by_id(info->parameters.value);
	add(list, "PACE",
	    label_format("%s mapping, %s", pace_mapping_name(info->mapping),
			 agreement_label(info->elliptic, group, info->cipher).text),
	    group ? group->bits : 0);
}

static void add_chip_key(json_t *list, const struct ics_ca_key *key)
{
	for (enum cipher cipher = CIPHER_3DES; cipher <= CIPHER_AES256; cipher++) {
		if (cipher == key->info.cipher || (key->ciphers & 1U << cipher))
			add(list, "Chip Authentication",
			    agreement_label(key->info.elliptic, key->group, cipher),
			    key->group ? key->group->bits : 0);
	}
}

/* Nothing for one that is not declared. */
static void add_signature(json_t *list, const char *use, const struct algorithm *algorithm)
{
	if (algorithm->curve)
		add(list, use, algorithm_label(algorithm), algorithm->curve->bits);
	else if (algorithm->bits > 0)
		add(list, use, scheme_label(algorithm->scheme), algorithm->bits);
}

json_t *statement_algorithms(const struct ics *ics)
{
	const unsigned two_key_3des_bits = 112;
	json_t *list = json_array();

	if (ics_has(ics, FEATURE_BAC))
		add(list, "BAC", label_format("3DES"), two_key_3des_bits);
	for (size_t i = 0; i < ics->pace_count; i++)
		add_pace(list, &ics->pace[i]);
	for (size_t i = 0; i < ics->ca_key_count; i++)
		add_chip_key(list, &ics->ca_keys[i]);
	add_signature(list, "Terminal Authentication", &ics->ta.algorithm);
	for (size_t i = 0; i < ics->ta.target_count; i++)
		add_signature(list, MIGRATION_TARGET, &ics->ta.targets[i]);
	add_signature(list, "Active Authentication", &ics->active_authentication);
	add_signature(list, "eSign", &ics->esign.profile.algorithm);
	return list;
}

static void add_item(json_t *list, const char *name, const xmlNode *element)
{
	json_t *values = json_object();
	char *text = xml_child(element, NULL) ? NULL : xml_text(element);

	for (const xmlAttr *each = element->properties; each; each = each->next) {
		const char *attribute = (const char *)each->name;

		json_put(values, attribute, json_text(xml_attribute(element, attribute)));
	}
	if (text && *text)
		json_put(values, "text", json_text(text));
	json_append(list, json_pack("{so so}", "item", json_text(name), "values", values));
	free(text);
}

json_t *statement_items(const struct ics *ics)
{
	json_t *list = json_array();

	for (const xmlNode *part = xml_child(ics->file.root, NULL); part;
	     part = xml_next(part, NULL)) {
		if (text_equal(xml_name(part), "passwords") || text_equal(xml_name(part), "sample"))
			continue;
		add_item(list, xml_name(part), part);
		for (const xmlNode *each = xml_child(part, NULL); each; each = xml_next(each, NULL))
			add_item(list, label_format("%s/%s", xml_name(part), xml_name(each)).text,
				 each);
	}
	return list;
}
