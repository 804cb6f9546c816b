/* Judges a whole set: the costly checks on all processors, then each object in turn. */
#include <ctype.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/system/parallel.h"
#include "pki/object.h"
#include "rules/lists/lists.h"

struct batch {
	struct pki_object **objects;
	size_t count;
};

static void add_certificate(struct batch *batch, struct pki_object *object)
{
	if (!object || object->kind != KIND_CERTIFICATE)
		return;
	batch->objects = memory_grow(batch->objects, batch->count, sizeof(struct pki_object *));
	batch->objects[batch->count++] = object;
}

static void check_own_signature(void *batch, size_t index)
{
	pki_by_itself(((struct batch *)batch)->objects[index]);
}

static void check_key(void *batch, size_t index)
{
	pki_key_precompute(((struct batch *)batch)->objects[index]);
}

static void precompute(struct pki_set *set)
{
	struct batch batch = { 0 };

	for (size_t i = 0; i < set->count; i++)
		add_certificate(&batch, set->objects[i]->judged ? set->objects[i] : NULL);
	parallel_for(batch.count, check_own_signature, &batch);
	for (size_t i = 0; i < set->count; i++) {
		struct pki_object *root =
			set->objects[i]->judged ? pki_root(set->objects[i]) : NULL;

		add_certificate(&batch, root && !root->judged ? root : NULL);
	}
	parallel_for(batch.count, check_key, &batch);
	free(batch.objects);
}

static struct label country_of(const struct pki_object *certificate)
{
	struct label code = label_text(x509_name_country(certificate->x509.subject));

	for (char *c = code.text; *c; c++)
		*c = (char)toupper(*c);
	return code.text[0] ? code : label_format("none");
}

static const char *kind_of(enum pki_profile profile)
{
	static const char *const kinds[PKI_PROFILE_COUNT] = {
		[PKI_CRL] = "CRL",
		[PKI_ML] = "master list",
		[PKI_DL] = "deviation list",
		[PKI_DEFECT_LIST] = "defect list",
		[PKI_BLACK_LIST] = "black list",
	};

	return kinds[profile] ? kinds[profile] : "certificate";
}

static json_t *describe(struct pki_object *object)
{
	const struct pki_object *root = pki_root(object);
	const struct pki_object *named = object->kind == KIND_LIST ? object->signer : object;
	json_t *details = json_object();
	struct buffer digest = { 0 };

	json_put(details, "kind", json_text(kind_of(pki_profile(object))));
	json_put(details, "profile", json_text(pki_profile_name(pki_profile(object))));
	json_put(details, "detected", json_boolean(!object->profile_given));
	if (named && named->kind == KIND_CERTIFICATE) {
		json_put(details, named == object ? "subject" : "signer",
			 json_text(x509_name_label(named->x509.subject).text));
		json_put(details, "serial", json_text(label_hex(named->x509.serial.value).text));
		json_put(details, "country", json_text(country_of(named).text));
	}
	if (named)
		json_put(details, "issuer", json_text(x509_name_label(named->x509.issuer).text));
	json_put(details, "root", json_text(root ? root->name : NULL));
	json_put(details, "state", json_text(object->state ? object->state->three : NULL));
	if (object->list)
		json_put(details, "entry_of", json_text(object->list->name));
	if (object->profile == PKI_ML)
		json_put_count(details, "entries", object->entry_count);
	hash_put(&digest, HASH_SHA256, object->der);
	json_put(details, "sha256", json_hex(buffer_view(&digest)));
	buffer_free(&digest);
	return details;
}

static json_t *member(json_t *object, const char *name)
{
	if (!json_object_get(object, name))
		json_put(object, name, json_object());
	return json_object_get(object, name);
}

static void count_up(json_t *object, const char *name, bool counts)
{
	json_put_count(object, name,
		       (size_t)json_integer_value(json_object_get(object, name)) + counts);
}

static void add_to_summary(json_t *list, const struct pki_object *entry,
			   const struct case_result *cases, size_t count)
{
	json_t *country = member(member(list, "by_country"), country_of(entry).text);
	bool failed = false;

	for (size_t i = 0; i < count; i++) {
		json_t *tally = member(member(list, "by_case"), cases[i].info->id);

		count_up(tally, verdict_name(cases[i].verdict), true);
		if (cases[i].verdict == VERDICT_FAIL)
			count_up(member(country, "cases"), cases[i].info->id, true);
		failed = failed || cases[i].verdict == VERDICT_FAIL;
	}
	count_up(country, "certificates", true);
	count_up(country, "failing", failed);
}

/* Its signer need not be a CSCA's, so it is held only against what the user named as issuers. */
static void judge_other_list(const struct pki_object *object, const char *subject, json_t *details,
			     struct results *results)
{
	struct x509 *issuers = NULL;
	struct list_under_test list = {
		.kind = object->profile == PKI_BLACK_LIST ? LIST_BLACK : LIST_DEFECTS,
		.file = object->der,
		.cms = &object->cms,
	};

	for (size_t i = 0; i < object->set->count; i++) {
		const struct pki_object *other = object->set->objects[i];

		if (other->kind != KIND_CERTIFICATE ||
		    !(other->list ? other->list : other)->named_as_issuer)
			continue;
		issuers = memory_grow(issuers, list.issuer_count, sizeof(*issuers));
		issuers[list.issuer_count++] = other->x509;
	}
	list.issuers = issuers;
	lists_judge(&list, subject, details, results);
	free(issuers);
}

void pki_set_judge(struct pki_set *set, struct results *results)
{
	json_t *list = NULL; /* the details of the last master list, whose entries follow it */

	pki_set_index(set);
	precompute(set);
	for (size_t i = 0; i < set->count; i++) {
		struct pki_object *object = set->objects[i];
		size_t first = results->count;

		if (!object->judged)
			continue;
		json_t *details = describe(object);
		const char *subject = results_add_subject(results, object->name, details);
		if (object->profile > PKI_DL)
			judge_other_list(object, subject, details, results);
		else
			pki_run_cases(object, subject, results);
		if (object->list)
			add_to_summary(list, object, results->cases + first,
				       results->count - first);
		else
			list = details;
		if (object->profile > PKI_LINK)
			pki_outcomes_free(object);
	}
}

bool pki_judge_sod(struct view sod, struct view cscas, const char *state, struct results *results,
		   struct error *error)
{
	if (!country_by_code(view_of_text("DE")))
		return error_set(error,
				 "this build has no country codes; it needs the iso-codes package");
	struct pki_set *set = pki_set_new();
	struct pki_input input = { .name = "EF.SOD signer",
				   .der = sod,
				   .state = state ? country_by_code(view_of_text(state)) : NULL };
	bool ok = pki_set_add(set, &input, error) == PKI_ADDED || error_locate(error, "EF.SOD");
	struct x509 certificate;
	struct tlv each;

	for (size_t count = 0; ok && ber_next(&cscas, &each);) {
		if (!x509_parse(each.whole, &certificate))
			continue;
		struct label name = label_format("CSCA %zu", ++count);
		input = (struct pki_input){ .name = name.text,
					    .der = each.whole,
					    .issuer_only = true };
		ok = pki_set_add(set, &input, error) == PKI_ADDED ||
		     error_locate(error, "%s", name.text);
	}
	if (ok)
		pki_set_judge(set, results);
	pki_set_free(set);
	return ok;
}
