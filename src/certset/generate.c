#include "certset/generate.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "certset/certset.h"
#include "certset/issue.h"
#include "formats/eac/oid.h"
#include "formats/lds/feature.h"

enum {
	NEW_ROOT_MONTHS = 12,
	ROUND_MARK = 3,
};

struct set_builder {
	const struct set_order *order;
	struct recipes recipes;
	struct trust_anchor roots[ROOT_LIMIT];
	struct signing_key *keys;    /* by key recipe; `key` is NULL for one that is left out */
	struct buffer *certificates; /* by recipe; empty for one that is left out */
};

/* The paths may be NULL. */
struct root_order {
	size_t index;
	const char *certificate;
	const char *key;
};

static bool load_root_key(struct set_builder *builder, const struct root_order *root,
			  struct error *error)
{
	const struct set_order *order = builder->order;
	struct key *key = certset_read_key(root->key, error);

	builder->keys[root->index] = (struct signing_key){ key, order->algorithm.scheme };
	if (!key)
		return false;
	struct algorithm found = algorithm_of(key, order->algorithm.scheme);
	if (algorithm_equal(&found, &order->algorithm))
		return true;
	return error_set(error, "%s: this is a key of %u bits for %s, but the ICS declares %s",
			 root->key, found.bits,
			 found.curve      ? found.curve->name
			 : key_curve(key) ? "an unknown curve"
					  : "RSA",
			 algorithm_label(&order->algorithm).text);
}

static bool check_type(const struct cvc *cvc, const struct recipe *recipe, struct error *error)
{
	struct cvc_chat chat;

	return recipe->type == TERMINAL_INSPECTION ||
	       (cvc_parse_chat(cvc->field[CVC_CHAT], &chat) &&
		view_equal(chat.oid, terminal_type_oid(recipe->type))) ||
	       error_set(error,
			 "this is no CVCA for %s; name that for id-ST first, then that for id-AT",
			 terminal_type_name(recipe->type));
}

static bool check_root_certificate(struct set_builder *builder, const struct root_order *root,
				   struct error *error)
{
	const struct signing_key *private_key = &builder->keys[root->index];
	const struct trust_anchor *declared = builder->order->trust_point;
	struct scheme scheme;
	struct cvc cvc;

	if (!cvc_parse(buffer_view(&builder->certificates[root->index]), &cvc, error) ||
	    !trust_anchor_from_certificate(&cvc, &builder->roots[root->index], error))
		return false;
	if (declared && !trust_anchor_equal(declared, &builder->roots[root->index]))
		return error_set(error, "this is %s, but the ICS declares the trust point %s",
				 trust_anchor_label(&builder->roots[root->index]).text,
				 trust_anchor_label(declared).text);
	if (!check_type(&cvc, &builder->recipes.certificates[root->index], error))
		return false;
	struct cvc_key parts = cvc_key_parse(cvc.field[CVC_KEY]);
	struct key *key = cvc_key_load(&parts, key_curve(private_key->key), &scheme, error);
	bool same = key && key_same_public(key, private_key->key);
	key_free(key);
	if (!same)
		return error_set(error, "its public key does not belong to %s", root->key);
	if (!scheme_equal(scheme, private_key->scheme))
		return error_set(error, "it uses %s, but the ICS declares %s",
				 scheme_label(scheme).text, scheme_label(private_key->scheme).text);
	return cvc_check_own_signature(&cvc, private_key->key, scheme, error);
}

/*
 * The sequence number is random, so that a chip under one root is not taken for one under another.
 */
static struct trust_anchor new_root(enum terminal_type type)
{
	static const char *const names[TERMINAL_TYPE_COUNT] = { "UTTESTCVCA", "UTATCVCA",
								"UTSTCVCA" };
	struct trust_anchor root = { .effective = date_today() };
	uint8_t digits[2] = { 0 };
	uint32_t number = 0;

	system_entropy.fill(system_entropy.self, digits, sizeof(digits));
	view_to_number(VIEW_OF(digits), &number);
	key_name_set(&root.name,
		     view_of_text(label_format("%s%05u", names[type], number + 2).text));
	root.expiry = date_add_months(root.effective, NEW_ROOT_MONTHS);
	return root;
}

static bool prepare_root(struct set_builder *builder, const struct root_order *root,
			 struct error *error)
{
	const struct set_order *order = builder->order;

	if (root->certificate && !root->key)
		return error_set(error,
				 "%s: the certificates are signed with this CVCA's private key; "
				 "name it with --key. Without that key, either ask the vendor for "
				 "a finished set and use 'emrtdtest certs import', "
				 "or leave out --cvca and any <trust-point> to make a new root for "
				 "the vendor to put on the samples",
				 root->certificate);
	if (root->key && !load_root_key(builder, root, error))
		return false;
	if (root->certificate)
		return certset_read_file(root->certificate, &builder->certificates[root->index],
					 error) &&
		       (check_root_certificate(builder, root, error) ||
			error_locate(error, "%s", root->certificate));
	if (order->trust_point) {
		builder->roots[root->index] = *order->trust_point;
		return true;
	}
	builder->roots[root->index] = new_root(builder->recipes.certificates[root->index].type);
	return !root->key ||
	       error_set(error,
			 "%s: a key needs its certificate (--cvca), or a <trust-point> in the ICS",
			 root->key);
}

static bool prepare_roots(struct set_builder *builder, struct error *error)
{
	const struct set_order *order = builder->order;
	const struct root_order roots[ROOT_LIMIT] = {
		{ 0, order->root_certificate, order->root_key },
		{ 1, order->second_root_certificate, order->second_root_key },
	};

	return prepare_root(builder, &roots[0], error) &&
	       (builder->recipes.root_count < 2 || prepare_root(builder, &roots[1], error));
}

/* A size that TR-03110 lists, so that a chip cannot refuse the key as unsupported instead. */
static struct algorithm shorter_than(struct algorithm algorithm)
{
	static const unsigned rsa_sizes[] = { 3072, 2048, 1536, 1280, 1024, 768 };
	const unsigned smallest_for_pss_sha512 = 1152;

	if (algorithm.curve) {
		algorithm.curve = named_group_below(algorithm.curve->family, algorithm.bits);
		return algorithm;
	}
	size_t i = 0;
	while (i + 1 < COUNT_OF(rsa_sizes) && rsa_sizes[i] >= algorithm.bits)
		i++;
	algorithm.bits = rsa_sizes[i];
	if (scheme_equal(algorithm.scheme, (struct scheme){ SIGNATURE_RSA_PSS, HASH_SHA512 }) &&
	    algorithm.bits < smallest_for_pss_sha512)
		algorithm.bits = smallest_for_pss_sha512;
	return algorithm;
}

static void generate_keys(struct set_builder *builder)
{
	const struct algorithm shorter = shorter_than(builder->order->algorithm);
	const struct algorithm *const algorithms[] = {
		[KEY_LIKE_ROOT] = &builder->order->algorithm,
		[KEY_SHORTER] = &shorter,
		[KEY_MIGRATION_TARGET] = builder->order->target,
	};

	for (size_t i = 0; i < builder->recipes.key_count; i++) {
		const struct algorithm *algorithm = algorithms[builder->recipes.keys[i].kind];

		if (algorithm && !builder->keys[i].key)
			builder->keys[i] = (struct signing_key){ algorithm_generate_key(algorithm),
								 algorithm->scheme };
	}
}

/* The third character from the end counts the rounds; the standard's names are round 0. */
static uint8_t next_round_mark(const struct key_name *root)
{
	static const char marks[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
	const char *mark = root->size >= ROUND_MARK
				   ? strchr(marks, root->bytes[root->size - ROUND_MARK])
				   : NULL;

	return (uint8_t)(mark && mark[0] && mark[1] ? mark[1] : marks[1]);
}

static struct key_name holder_of(const struct set_builder *builder, const struct recipe *recipe)
{
	struct key_name name = builder->roots[recipe->root].name;

	if (recipe->holder && key_name_set(&name, view_of_text(recipe->holder)) &&
	    builder->order->renames_links && recipe_role(recipe) == ROLE_CVCA &&
	    name.size >= ROUND_MARK)
		name.bytes[name.size - ROUND_MARK] =
			next_round_mark(&builder->roots[recipe->root].name);
	return name;
}

static bool issue(struct set_builder *builder, size_t index, struct error *error)
{
	const struct set_order *order = builder->order;
	const struct recipe *recipe = &builder->recipes.certificates[index];
	const struct recipe *issuer = &builder->recipes.certificates[recipe->issuer];
	bool needs_curve = index == recipe->root || recipe->feature == FEATURE_MIG;
	const struct key_name authority = holder_of(builder, issuer);
	const struct key_name holder = holder_of(builder, recipe);
	const struct issue_order single = {
		.recipe = recipe,
		.root = &builder->roots[recipe->root],
		.authority = key_name_view(&authority),
		.holder = key_name_view(&holder),
		.subject = &builder->keys[recipe->key],
		.signer = &builder->keys[issuer->key],
		.with_curve = recipe_role(recipe) == ROLE_CVCA &&
			      (needs_curve || order->link_domain_parameters),
		.unsupported_chat_oid = order->unsupported_chat_oid.size
						? order->unsupported_chat_oid
						: OID_AUTHENTICATION_TERMINAL,
	};

	return issue_certificate(&single, &builder->certificates[index], error) ||
	       error_locate(error, "%s", recipe->id);
}

static bool issue_all(struct set_builder *builder, struct error *error)
{
	struct features features = { 0 };

	features.has[builder->order->algorithm.curve ? FEATURE_ECDSA : FEATURE_RSA] = true;
	features.has[FEATURE_MIG] = builder->order->target != NULL;
	generate_keys(builder);
	for (size_t i = 0; i < builder->recipes.count; i++) {
		bool wanted = features_have(&features, builder->recipes.certificates[i].feature);

		if (wanted && builder->certificates[i].size == 0 && !issue(builder, i, error))
			return false;
	}
	return true;
}

static bool write_description(const struct set_builder *builder, const char *folder,
			      struct error *error)
{
	json_t *description = json_object();

	json_put_count(description, "format", CERTSET_FORMAT);
	json_put(description, "notice",
		 json_text("TEST KEYS, for conformance tests only. Never let an issued document "
			   "trust them."));
	json_put(description, "trust_point",
		 json_text(trust_anchor_label(&builder->roots[0]).text));
	if (builder->recipes.root_count > 1)
		json_put(description, "second_trust_point",
			 json_text(trust_anchor_label(&builder->roots[1]).text));
	json_put(description, "algorithm",
		 json_text(algorithm_label(&builder->order->algorithm).text));
	if (builder->order->target)
		json_put(description, "migration_target",
			 json_text(algorithm_label(builder->order->target).text));
	bool ok = json_save(folder, CERTSET_DESCRIPTION, description, WRITE_DURABLE, error);
	json_decref(description);
	return ok;
}

/* Keys first and durably: a link certificate without its key ends a sample's life. */
static bool write_all(const struct set_builder *builder, const char *folder, struct error *error)
{
	struct buffer pkcs8 = { 0 };
	bool ok = true;

	for (size_t i = 0; ok && i < builder->recipes.key_count; i++) {
		if (!builder->keys[i].key)
			continue;
		buffer_truncate(&pkcs8, 0);
		key_encode_private(builder->keys[i].key, &pkcs8);
		ok = file_write(folder, certset_key_file(&builder->recipes.keys[i]).text,
				buffer_view(&pkcs8), WRITE_DURABLE, error);
	}
	for (size_t i = 0; ok && i < builder->recipes.count; i++) {
		if (builder->certificates[i].size > 0)
			ok = file_write(
				folder, certset_file(&builder->recipes.certificates[i]).text,
				buffer_view(&builder->certificates[i]), WRITE_ATOMIC, error);
	}
	buffer_free(&pkcs8);
	return ok && write_description(builder, folder, error);
}

bool certset_generate(const struct set_order *order, const char *folder, struct error *error)
{
	struct set_builder builder = { .order = order };
	bool ok = recipes_load(order->book, &builder.recipes, error);

	builder.keys = memory_alloc(builder.recipes.key_count, sizeof(*builder.keys));
	builder.certificates = memory_alloc(builder.recipes.count, sizeof(*builder.certificates));
	ok = ok && prepare_roots(&builder, error) && folder_create(folder, error) &&
	     issue_all(&builder, error) && write_all(&builder, folder, error);
	for (size_t i = 0; i < builder.recipes.key_count; i++)
		key_free(builder.keys[i].key);
	for (size_t i = 0; i < builder.recipes.count; i++)
		buffer_free(&builder.certificates[i]);
	free(builder.certificates);
	free(builder.keys);
	recipes_free(&builder.recipes);
	return ok;
}
