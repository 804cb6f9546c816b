#include "runner/suite/catalogue.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/xml/xml.h"
#include "runner/apps/application.h"
#include "runner/suite/references.h"
#include "runner/suite/schema.h"

struct loader {
	struct catalogue *catalogue;
	const struct catalogue_source *source;
	struct xml_schema schema;
	const struct plan *plan; /* NULL once the laboratory's own suites are read */
};

const struct entry *catalogue_entry(const struct catalogue *catalogue, const char *id)
{
	for (size_t i = 0; i < catalogue->count; i++) {
		if (text_equal(catalogue->entries[i].info->id, id))
			return &catalogue->entries[i];
	}
	return NULL;
}

static const struct command_case *find_helper(const struct catalogue *catalogue, const char *id,
					      bool is_control)
{
	for (const struct suite *suite = catalogue->suites;
	     suite < catalogue->suites + catalogue->suite_count; suite++) {
		for (const struct command_case *test = suite->cases;
		     test < suite->cases + suite->count; test++) {
			if (test->is_procedure && test->use.is_control == is_control &&
			    text_equal(test->info.id, id))
				return test;
		}
	}
	return NULL;
}

const struct command_case *catalogue_procedure(const struct catalogue *catalogue, const char *id)
{
	return find_helper(catalogue, id, false);
}

const struct command_case *catalogue_control(const struct catalogue *catalogue, const char *id)
{
	return find_helper(catalogue, id, true);
}

/* A laboratory's suite may use the profiles of any plan of the run, and the name of any feature. */
static bool find_profile(const struct loader *loader, const char *name, struct profile *profile)
{
	const struct plans *plans = &loader->catalogue->plans;
	const struct profile *found = loader->plan ? plan_profile(loader->plan, name) : NULL;

	for (size_t i = 0; !loader->plan && !found && i < plans->count; i++)
		found = plan_profile(&plans->each[i], name);
	enum feature feature = feature_from_name(name);
	if (found)
		*profile = *found;
	else if (!loader->plan)
		*profile = (struct profile){ .name = feature_name(feature), .feature = feature };
	return profile->name != NULL;
}

/* `names` may be NULL. */
static bool resolve_profiles(const struct loader *loader, const char *names,
			     struct profile_list *list, struct error *error)
{
	const struct plan *plan = loader->plan ? loader->plan : loader->catalogue->plans.each;
	struct label name;

	while (names && text_next_word(&names, &name)) {
		struct profile profile = { 0 };

		if (!find_profile(loader, name.text, &profile))
			return error_set(error, "there is no profile %s; %s lists them", name.text,
					 plan->file.path);
		profile_list_add(list, profile);
	}
	return true;
}

/* A repeatable case would find the sample used up after an earlier plan's irreversible ones. */
static size_t place_of(const struct loader *loader, const struct entry *entry)
{
	const struct catalogue *catalogue = loader->catalogue;
	const struct entry *after =
		entry->commands ? catalogue_entry(catalogue, entry->commands->after) : NULL;

	if (entry->info->irreversible || !loader->source->application)
		return catalogue->count;
	for (size_t i = 0; i < catalogue->count; i++) {
		const struct entry *other = &catalogue->entries[i];

		if (other->info->irreversible && (!entry->plan || other->plan != entry->plan))
			return after && after >= other ? catalogue->count : i;
	}
	return catalogue->count;
}

static struct entry *insert_entry(struct catalogue *catalogue, size_t place, struct entry entry)
{
	catalogue->entries = memory_grow(catalogue->entries, catalogue->count, sizeof(entry));
	memmove(&catalogue->entries[place + 1], &catalogue->entries[place],
		(catalogue->count++ - place) * sizeof(entry));
	catalogue->entries[place] = entry;
	return &catalogue->entries[place];
}

static bool add_entry(const struct loader *loader, struct entry entry, const char *profiles,
		      struct error *error)
{
	if (catalogue_entry(loader->catalogue, entry.info->id))
		return error_set(error, "the suites hold this id twice");
	entry.plan = loader->plan;
	struct entry *added = insert_entry(loader->catalogue, place_of(loader, &entry), entry);
	return resolve_profiles(loader, profiles, &added->profiles, error);
}

static bool add_case(const struct loader *loader, struct command_case *test, struct error *error)
{
	const struct catalogue *catalogue = loader->catalogue;

	if (!resolve_profiles(loader, test->info.profiles, &test->profiles, error))
		return false;
	test->info.profiles = test->profile_text = profile_list_text(&test->profiles);
	if (test->is_procedure)
		return find_helper(catalogue, test->info.id, test->use.is_control) == test ||
		       error_set(error, "the suites hold this id twice");
	if (test->after && !catalogue_entry(catalogue, test->after))
		return error_set(error, "it is to run after %s, which is not an earlier case",
				 test->after);
	return add_entry(loader, (struct entry){ .info = &test->info, .commands = test },
			 test->info.profiles, error);
}

/* A run folder keeps its suites by their file names. */
static bool check_name(const struct catalogue *catalogue, const char *path, struct error *error)
{
	for (size_t i = 0; i < catalogue->suite_count; i++) {
		const char *other = catalogue->suites[i].file.path;

		if (text_equal(path_name(other), path_name(path)))
			return error_set(error, "%s has the same name as %s; rename it", path,
					 other);
	}
	char *clean = text_clean(path_name(path));
	bool ok = text_equal(clean, path_name(path)) && clean[0] != '.';
	free(clean);
	return ok ||
	       error_set(error, "%s: a suite's name is printable, and has no dot in front", path);
}

/* `plan_name` is that of the plan whose folder has the file, or NULL. */
static bool add_suite(struct loader *loader, const char *path, const char *plan_name,
		      struct error *error)
{
	struct catalogue *catalogue = loader->catalogue;

	if (!check_name(catalogue, path, error))
		return false;
	catalogue->suites =
		memory_grow(catalogue->suites, catalogue->suite_count, sizeof(*catalogue->suites));
	struct suite *suite = &catalogue->suites[catalogue->suite_count++];
	if (!suite_load(path, &loader->schema, suite, error))
		return false;
	suite->plan_name = plan_name;
	for (struct command_case *test = suite->cases; test < suite->cases + suite->count; test++) {
		if (!add_case(loader, test, error) || !references_resolve(catalogue, test, error))
			return error_locate(error, "%s: %s", path, test->info.id);
	}
	return true;
}

static char *kept_path(const struct loader *loader, const char *name)
{
	return text_format("%s/suites/%s", loader->source->inputs, path_name(name));
}

static const struct suite *find_suite(const struct catalogue *catalogue, const char *plan_name,
				      const char *name)
{
	for (size_t i = 0; i < catalogue->suite_count; i++) {
		const struct suite *suite = &catalogue->suites[i];

		if (text_equal(suite->plan_name, plan_name) &&
		    text_equal(path_name(suite->file.path), name))
			return suite;
	}
	return NULL;
}

static bool has_cases(const struct suite *suite)
{
	for (size_t i = 0; i < suite->count; i++) {
		if (!suite->cases[i].is_procedure)
			return true;
	}
	return false;
}

/* If the plan that has the file is in the run, the file's profiles are that plan's. */
static bool load_plan_suite(struct loader *loader, const char *owner, const char *name,
			    struct error *error)
{
	const struct plan *plan = loader->plan;
	const struct plan *owning = plans_find(&loader->catalogue->plans, owner);
	struct label relative = label_format("../%s/%s", owner, name);
	char *path = NULL;

	if (loader->source->inputs)
		path = kept_path(loader, name);
	else
		path = path_beside(plan->file.path, owning == plan ? name : relative.text);
	loader->plan = owning ? owning : plan;
	bool ok = add_suite(loader, path, owner, error);
	loader->plan = plan;
	free(path);
	return ok;
}

/* Plans can share a file of procedures and controls, which is then read once. */
static bool add_plan_suite(struct loader *loader, const xmlNode *element, struct error *error)
{
	const struct catalogue *catalogue = loader->catalogue;
	const char *name = xml_attribute(element, "file");
	const char *from = xml_attribute(element, "from");
	const char *owner = from ? from : loader->plan->name;
	const struct suite *suite = find_suite(catalogue, owner, name);

	if (suite && has_cases(suite) && !from)
		return xml_error(error, element, "the plan has %s twice", name);
	if (!suite && !load_plan_suite(loader, owner, name, error))
		return false;
	return !from || !has_cases(find_suite(catalogue, owner, name)) ||
	       xml_error(error, element, "%s has cases; only procedures and controls can be shared",
			 name);
}

static bool add_rule(const struct loader *loader, const char *id, struct error *error)
{
	const struct application_driver *driver =
		application_driver_named(loader->plan->application);
	const struct rule *rule = rule_find(id);

	if (!driver || !driver->has_lds_files)
		return error_set(error, "the rules are not for the %s application",
				 loader->plan->application);
	if (!rule)
		return error_set(error, "there is no such rule");
	const struct entry entry = { .info = &rule->info,
				     .rule = rule,
				     .needs_one_profile = rule->one_of != NULL };
	return add_entry(loader, entry, rule->one_of ? rule->one_of : rule->info.profiles, error);
}

static bool add_rules(const struct loader *loader, const xmlNode *element, struct error *error)
{
	char *ids = xml_text(element);
	const char *rest = ids;
	struct label id;
	bool ok = true;

	while (ok && text_next_word(&rest, &id))
		ok = add_rule(loader, id.text, error) ||
		     xml_error(error, element, "%s: %s", id.text, error->text);
	free(ids);
	return ok;
}

static bool add_plan(struct loader *loader, struct error *error)
{
	bool ok = true;

	for (const xmlNode *unit = xml_child(loader->plan->file.root, NULL); ok && unit;
	     unit = xml_next(unit, NULL)) {
		if (text_equal(xml_name(unit), "suite"))
			ok = add_plan_suite(loader, unit, error);
		else if (text_equal(xml_name(unit), "rules"))
			ok = add_rules(loader, unit, error);
	}
	return ok;
}

/* A run folder lists the suites of its plans first. */
static bool add_own_suites(struct loader *loader, struct error *error)
{
	const struct catalogue_source *source = loader->source;
	bool ok = true;

	for (size_t i = source->inputs ? loader->catalogue->shipped_count : 0;
	     ok && i < source->suites.count; i++) {
		const char *given = source->suites.items[i];
		char *path = source->inputs ? kept_path(loader, given) : text_copy(given);

		ok = add_suite(loader, path, NULL, error);
		free(path);
	}
	return ok;
}

static bool load_plans(struct plans *plans, const struct catalogue_source *source,
		       struct error *error)
{
	if (!source->application)
		return plans_load_all(plans, error);
	if (source->inputs)
		return plans_load_kept(plans, source->application, source->inputs, source->plans,
				       error);
	return plans_load_shipped(plans, source->application, source->plans, error);
}

void catalogue_link_prerequisites(struct catalogue *catalogue)
{
	for (size_t i = 0; i < catalogue->count; i++) {
		struct entry *entry = &catalogue->entries[i];

		if (entry->commands && entry->commands->after)
			entry->after = catalogue_entry(catalogue, entry->commands->after);
	}
}

bool catalogue_load(struct catalogue *catalogue, const struct catalogue_source *source,
		    struct error *error)
{
	struct loader loader = { catalogue, source, suite_schema(), NULL };

	*catalogue = (struct catalogue){ 0 };
	bool ok = load_plans(&catalogue->plans, source, error);
	for (size_t i = 0; ok && i < catalogue->plans.count; i++) {
		loader.plan = &catalogue->plans.each[i];
		ok = add_plan(&loader, error);
	}
	loader.plan = NULL;
	catalogue->shipped_count = catalogue->suite_count;
	ok = ok && add_own_suites(&loader, error);
	xml_schema_free(&loader.schema);
	catalogue_link_prerequisites(catalogue);
	return ok;
}

void catalogue_add_listed(struct catalogue *catalogue, const struct case_info *(*case_at)(size_t))
{
	for (size_t i = 0; case_at(i); i++)
		insert_entry(catalogue, catalogue->count, (struct entry){ .info = case_at(i) });
	catalogue_link_prerequisites(catalogue);
}

bool entry_applies(const struct entry *entry, const struct ics *ics,
		   const struct features *features, struct label *missing)
{
	size_t held = profile_list_test(&entry->profiles, ics, features, missing);

	return entry->needs_one_profile ? held > 0 : held == entry->profiles.count;
}

void catalogue_free(struct catalogue *catalogue)
{
	for (size_t i = 0; i < catalogue->count; i++)
		profile_list_free(&catalogue->entries[i].profiles);
	for (size_t i = 0; i < catalogue->suite_count; i++)
		suite_free(&catalogue->suites[i]);
	free(catalogue->suites);
	free(catalogue->entries);
	plans_free(&catalogue->plans);
	*catalogue = (struct catalogue){ 0 };
}
