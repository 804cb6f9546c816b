#include "report/final/sources.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/audit/manifest.h"
#include "report/certifier/statement.h"
#include "runner/ledger/ledger.h"

static void free_run(struct source_run *run)
{
	json_decref(run->corrections);
	ics_free(&run->ics);
	stored_results_free(&run->stored);
	free(run->folder);
	free(run);
}

static bool load_run(struct source_run *run, struct error *error)
{
	char *inputs = path_join(run->folder, "inputs");
	struct manifest own = { 0 };
	bool ok = stored_results_load(run->folder, &run->stored, error);

	if (ok && json_object_get(run->stored.facts, "runs"))
		ok = error_set(error, "%s is a final report; to merge its runs again, give %s/%s",
			       run->folder, run->folder, RUNS_FOLDER);
	else if (ok && (!path_exists(inputs, "ics.xml") || run->stored.results.count == 0))
		ok = error_set(error,
			       "%s has no statement that would name its product, or no cases; "
			       "only the folders of 'emrtdtest run' can be merged",
			       run->folder);
	ok = ok && ics_load_kept(inputs, &run->ics, error) &&
	     manifest_add(&own, run->folder, MANIFEST_FILE, error);
	if (ok)
		run->digest = label_format("%s", own.entries[0].digest);
	manifest_free(&own);
	free(inputs);
	return ok;
}

bool sources_add(struct sources *sources, const char *folder, json_t *corrections,
		 struct error *error)
{
	struct source_run *run = memory_alloc(1, sizeof(*run));

	run->folder = text_copy(folder);
	run->corrections = json_incref(corrections);
	bool ok = load_run(run, error);
	bool is_new = ok;
	for (size_t i = 0; is_new && i < sources->count; i++)
		is_new = !text_equal(sources->runs[i]->digest.text, run->digest.text);
	if (is_new && sources->count == SOURCE_RUN_LIMIT)
		ok = error_set(error, "%s: a final report takes up to %d runs", folder,
			       SOURCE_RUN_LIMIT);
	if (ok && is_new) {
		sources->runs =
			memory_grow(sources->runs, sources->count, sizeof(struct source_run *));
		sources->runs[sources->count++] = run;
	} else {
		free_run(run);
	}
	return ok;
}

static void declare(json_t *product, const char *name, const char *value)
{
	char *all = text_format("%s%s%s", json_get_words(product, name),
				json_object_get(product, name) ? "; " : "", value ? value : "");

	json_put(product, name, json_text(all));
	free(all);
}

/* What all samples of a product share. A sample migrates once, so each may have its own target. */
static json_t *product_of(const struct ics *ics)
{
	json_t *algorithms = statement_algorithms(ics);
	char *profiles = features_text(&ics->features);
	json_t *product = json_object();

	declare(product, "the product", ics->product);
	declare(product, "the vendor", ics->vendor);
	declare(product, "the application", ics->application);
	for (size_t i = 0; i < json_array_size(algorithms); i++) {
		const json_t *each = json_array_get(algorithms, i);

		if (!text_equal(json_get_text(each, "use"), MIGRATION_TARGET))
			declare(product, json_get_words(each, "use"),
				label_format("%s, %zu bits", json_get_words(each, "algorithm"),
					     json_get_count(each, "bits"))
					.text);
	}
	/* Last, since an algorithm that differs says more than the profiles that follow from it. */
	declare(product, "the profiles", profiles);
	free(profiles);
	json_decref(algorithms);
	return product;
}

/* The first member of `a` that `b` has otherwise, or NULL. */
static const char *find_difference(json_t *a, const json_t *b)
{
	for (void *at = json_object_iter(a); at; at = json_object_iter_next(a, at)) {
		if (!json_equal(json_object_iter_value(at),
				json_object_get(b, json_object_iter_key(at))))
			return json_object_iter_key(at);
	}
	return NULL;
}

/* Other cases apply under another algorithm or profile, so one run cannot settle the other's. */
static const char *advice_for(const char *field)
{
	if (text_equal(field, "Terminal Authentication"))
		return "After a migration, make a report for each algorithm";
	return "If a statement was corrected, merge only runs with the corrected one";
}

static bool check_same_product(const struct source_run *first, const struct source_run *other,
			       struct error *error)
{
	json_t *ours = product_of(&first->ics);
	json_t *theirs = product_of(&other->ics);
	const char *field = find_difference(ours, theirs);

	if (!field)
		field = find_difference(theirs, ours);
	bool ok = !field ||
		  error_set(error,
			    "%s and %s are runs of different products: for %s, one "
			    "statement has \"%s\" and the other \"%s\". %s",
			    first->folder, other->folder, field, json_get_words(ours, field),
			    json_get_words(theirs, field), advice_for(field));
	json_decref(theirs);
	json_decref(ours);
	return ok;
}

static int compare_runs(const void *a, const void *b)
{
	const struct source_run *first = *(const struct source_run *const *)a;
	const struct source_run *second = *(const struct source_run *const *)b;
	int order = strcmp(first->stored.results.started.text, second->stored.results.started.text);

	return order ? order : strcmp(first->digest.text, second->digest.text);
}

bool sources_settle(struct sources *sources, struct error *error)
{
	if (sources->count == 0)
		return error_set(error, "there is no run to merge");
	qsort(sources->runs, sources->count, sizeof(struct source_run *), compare_runs);
	for (size_t i = 0; i < sources->count; i++) {
		struct source_run *run = sources->runs[i];

		run->name = label_format("%s/%zu-%s", RUNS_FOLDER, i + 1,
					 ledger_stem(run->ics.sample_id).text);
		if (!check_same_product(sources->runs[0], run, error))
			return false;
	}
	return true;
}

/* Release 0.2.0 kept no plans in its folders, and had one for each application. */
static bool has_plan(const struct source_run *run, const char *name)
{
	if (!path_exists(run->folder, "inputs/plans"))
		return text_equal(name, "eac1") || text_equal(name, "esign");
	return path_exists(run->folder, label_format("inputs/plans/%s.xml", name).text);
}

json_t *sources_open_plans(const struct sources *sources)
{
	json_t *seen = json_object();
	json_t *open = json_array();

	for (size_t i = 0; i < sources->count; i++) {
		const struct text_list *named = &sources->runs[i]->ics.plans;

		for (size_t j = 0; j < named->count; j++) {
			bool is_known = json_object_get(seen, named->items[j]) != NULL;

			for (size_t k = 0; !is_known && k < sources->count; k++)
				is_known = has_plan(sources->runs[k], named->items[j]);
			if (!is_known)
				json_append(open, json_text(named->items[j]));
			json_object_set_new(seen, named->items[j], json_true());
		}
	}
	json_decref(seen);
	return open;
}

void sources_free(struct sources *sources)
{
	for (size_t i = 0; i < sources->count; i++)
		free_run(sources->runs[i]);
	free(sources->runs);
	*sources = (struct sources){ 0 };
}
