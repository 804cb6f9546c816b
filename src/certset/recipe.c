#include "certset/recipe.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "formats/eac/oid.h"
#include "formats/lds/feature.h"

bool recipes_find(const struct recipes *recipes, const char *id, size_t *index)
{
	for (*index = 0; *index < recipes->count; (*index)++) {
		if (text_equal(recipes->certificates[*index].id, id))
			return true;
	}
	return false;
}

bool recipes_find_key(const struct recipes *recipes, const char *id, size_t *index)
{
	for (*index = 0; *index < recipes->key_count; (*index)++) {
		if (text_equal(recipes->keys[*index].id, id))
			return true;
	}
	return false;
}

static void read_key(const xmlNode *element, struct recipes *recipes)
{
	static const char *const kinds[] = {
		[KEY_SHORTER] = "shorter",
		[KEY_MIGRATION_TARGET] = "migration-target",
	};

	recipes->keys = memory_grow(recipes->keys, recipes->key_count, sizeof(*recipes->keys));
	recipes->keys[recipes->key_count++] = (struct key_recipe){
		.id = xml_attribute(element, "id"),
		.kind = (enum key_kind)xml_choice(element, "kind", kinds, COUNT_OF(kinds)),
		.signs_in_cases = xml_flag(element, "signs-in-cases"),
	};
}

static void read_omission(const char *part, struct flaws *flaws)
{
	const struct {
		const char *name;
		bool *omitted;
	} parts[] = {
		{ "chat", &flaws->omits_field[CVC_CHAT] },
		{ "effective", &flaws->omits_field[CVC_EFFECTIVE] },
		{ "expiry", &flaws->omits_field[CVC_EXPIRY] },
		{ "key-oid", &flaws->omits_key_oid },
		{ "point", &flaws->omits_key_part[PART_POINT] },
		{ "modulus", &flaws->omits_key_part[PART_MODULUS] },
		{ "exponent", &flaws->omits_key_part[PART_EXPONENT] },
	};

	for (size_t i = 0; i < COUNT_OF(parts); i++)
		*parts[i].omitted |= text_equal(part, parts[i].name);
}

static struct cvc_envelope read_envelope(const xmlNode *element, uint32_t tag)
{
	const char *length_error = xml_attribute(element, "length-error");

	return (struct cvc_envelope){ xml_hex_number(element, "tag", tag),
				      length_error ? strtol(length_error, NULL, 10) : 0 };
}

static bool read_flaws(const xmlNode *element, struct flaws *flaws, struct error *error)
{
	static const char *const damages[] = {
		[DAMAGE_LAST_BYTE_PLUS_ONE] = "last-byte-plus-one",
		[DAMAGE_LAST_BYTE_DROPPED] = "last-byte-dropped",
		[DAMAGE_ABOVE_MODULUS] = "above-modulus",
		[DAMAGE_R_ZERO] = "r-zero",
		[DAMAGE_S_ZERO] = "s-zero",
	};
	const xmlNode *signature = xml_child(element, "signature");
	const xmlNode *key_oid = xml_child(element, "key-oid");
	const char *extra = xml_attribute(xml_child(element, "key-extra"), "bytes");

	for (const xmlNode *omit = xml_child(element, "omit"); omit; omit = xml_next(omit, "omit"))
		read_omission(xml_attribute(omit, "part"), flaws);
	flaws->unsupported_chat_oid = xml_child(element, "unsupported-chat-oid") != NULL;
	flaws->kept_arcs = xml_number(key_oid, "keep", 0);
	flaws->body = read_envelope(xml_child(element, "body"), TAG_CV_BODY);
	flaws->signature = read_envelope(signature, TAG_CV_SIGNATURE);
	flaws->damage =
		(enum signature_damage)xml_choice(signature, "damage", damages, COUNT_OF(damages));
	if (extra)
		text_parse_hex(extra, &flaws->key_extra);
	return !key_oid || oid_parse(xml_attribute(key_oid, "value"), &flaws->key_oid) ||
	       xml_error(error, key_oid, "the value must be a dotted OID");
}

/* The attribute of this element, or of the earlier one that it is like. */
static const char *inherited(const xmlNode *element, const char *name)
{
	while (element && !xml_attribute(element, name)) {
		const char *like = xml_attribute(element, "like");
		const xmlNode *model = xml_child(element->parent, "certificate");

		while (model != element && !text_equal(xml_attribute(model, "id"), like))
			model = xml_next(model, "certificate");
		element = model == element ? NULL : model;
	}
	return xml_attribute(element, name);
}

static bool find_root(const xmlNode *element, struct recipes *recipes, struct recipe *recipe,
		      struct error *error)
{
	const struct recipe *issuer = &recipes->certificates[recipe->issuer];

	recipe->root = issuer == recipe ? recipes->root_count++ : issuer->root;
	recipe->type = issuer->type;
	if (issuer != recipe)
		return true;
	terminal_type_from_name(xml_attribute(element, "type"), &recipe->type);
	return (recipe->root < ROOT_LIMIT && recipe->root == recipe->issuer &&
		recipe->root == recipe->key) ||
	       xml_error(error, element, "at most %d roots come first, as do their keys",
			 ROOT_LIMIT);
}

static bool read_certificate(const xmlNode *element, struct recipes *recipes, struct error *error)
{
	const char *holder = inherited(element, "holder");
	const char *chat = inherited(element, "chat");

	recipes->certificates =
		memory_grow(recipes->certificates, recipes->count, sizeof(*recipes->certificates));
	struct recipe *recipe = &recipes->certificates[recipes->count++];
	recipe->id = xml_attribute(element, "id");
	recipe->holder = text_equal(holder, "root") ? NULL : holder;
	recipe->effective = inherited(element, "effective");
	recipe->expiry = inherited(element, "expiry");
	recipe->feature = feature_from_name(xml_attribute(element, "profile"));
	recipe->optional = xml_flag(element, "optional");
	if (!holder || !chat || !recipe->effective || !recipe->expiry ||
	    !recipes_find(recipes, inherited(element, "issuer"), &recipe->issuer) ||
	    !recipes_find_key(recipes, inherited(element, "key"), &recipe->key))
		return xml_error(error, element,
				 "a recipe needs a holder, a chat, both dates, a listed key and an "
				 "earlier issuer");
	text_parse_hex(chat, &recipe->authorization);
	return find_root(element, recipes, recipe, error) &&
	       read_flaws(element, &recipe->flaws, error);
}

bool recipes_load(enum recipe_book book, struct recipes *recipes, struct error *error)
{
	char *path =
		path_of_resource(book == BOOK_ESIGN ? "certsets/esign.xml" : "certsets/eac1.xml");

	*recipes = (struct recipes){ .book = book };
	bool ok = xml_load(path, "certsets/recipes.xsd", &recipes->file, error);
	for (const xmlNode *node = xml_child(recipes->file.root, NULL); ok && node;
	     node = xml_next(node, NULL)) {
		if (text_equal(xml_name(node), "key"))
			read_key(node, recipes);
		else
			ok = read_certificate(node, recipes, error);
	}
	free(path);
	return ok;
}

void recipes_free(struct recipes *recipes)
{
	for (size_t i = 0; i < recipes->count; i++) {
		buffer_free(&recipes->certificates[i].flaws.key_oid);
		buffer_free(&recipes->certificates[i].flaws.key_extra);
		buffer_free(&recipes->certificates[i].authorization);
	}
	free(recipes->certificates);
	free(recipes->keys);
	xml_free(&recipes->file);
	*recipes = (struct recipes){ 0 };
}

/* The schema puts months before days, and that order matters at the end of a month. */
void recipe_put_date(const char *rule, const struct trust_anchor *root, struct buffer *field)
{
	static const char raw[] = "raw:";
	static const char forced_day[] = ":day=";
	struct date date = strncmp(rule, "eff", 3) == 0 ? root->effective : root->expiry;

	if (strncmp(rule, raw, strlen(raw)) == 0) {
		text_parse_hex(rule + strlen(raw), field);
		return;
	}
	for (rule += 3; *rule == '+' || *rule == '-';) {
		char *unit = NULL;
		int amount = (int)strtol(rule, &unit, 10);

		date = *unit == 'm' ? date_add_months(date, amount) : date_add_days(date, amount);
		rule = unit + 1;
	}
	if (*rule)
		date.day = (int)strtol(rule + strlen(forced_day), NULL, 10);
	cvc_put_date(date, field);
}

bool recipe_spoils_key(const struct recipe *recipe)
{
	const struct flaws *flaws = &recipe->flaws;

	return flaws->omits_key_oid || flaws->key_oid.size > 0 || flaws->key_extra.size > 0 ||
	       memchr(flaws->omits_key_part, true, sizeof(flaws->omits_key_part));
}
