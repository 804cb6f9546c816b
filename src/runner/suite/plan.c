#include "runner/suite/plan.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/suggestion.h"
#include "base/xml/xml.h"

const struct profile *plan_profile(const struct plan *plan, const char *name)
{
	for (size_t i = 0; i < plan->profile_count; i++) {
		if (text_equal(plan->profiles[i].name, name))
			return &plan->profiles[i];
	}
	return NULL;
}

static bool read_profiles(struct plan *plan, struct error *error)
{
	for (const xmlNode *node = xml_child(plan->file.root, "profile"); node;
	     node = xml_next(node, "profile")) {
		const char *name = xml_attribute(node, "name");

		if (plan_profile(plan, name))
			return xml_error(error, node, "the plan has the profile %s twice", name);
		plan->profiles =
			memory_grow(plan->profiles, plan->profile_count, sizeof(*plan->profiles));
		if (!profile_read(node, &plan->profiles[plan->profile_count++], error))
			return false;
	}
	return true;
}

static struct plan *add_empty(struct plans *plans)
{
	plans->each = memory_grow(plans->each, plans->count, sizeof(*plans->each));
	return &plans->each[plans->count++];
}

/* `name` is the one that its place gives it, or NULL. */
static bool add_file(struct plans *plans, const char *path, const char *name, struct error *error)
{
	struct plan *plan = add_empty(plans);

	if (!xml_load(path, "suites/plan.xsd", &plan->file, error))
		return false;
	const xmlNode *root = plan->file.root;
	plan->name = xml_attribute(root, "name");
	plan->standard = xml_attribute(root, "standard");
	plan->application = xml_attribute(root, "application");
	plan->is_default = xml_flag(root, "default");
	if (name && !text_equal(plan->name, name))
		return xml_error(error, root, "in this place, the plan needs name=\"%s\"", name);
	return read_profiles(plan, error);
}

bool plans_load_all(struct plans *plans, struct error *error)
{
	char *top = path_of_resource("suites");
	struct folder_list folders = { 0 };
	bool ok = folder_list(top, &folders, error);

	for (size_t i = 0; ok && i < folders.count; i++) {
		char *folder = path_join(top, folders.names[i]);
		char *path = path_join(folder, PLAN_FILE);

		if (path_exists(folder, PLAN_FILE))
			ok = add_file(plans, path, folders.names[i], error);
		free(path);
		free(folder);
	}
	folder_list_free(&folders);
	free(top);
	return ok;
}

const struct plan *plans_find(const struct plans *plans, const char *name)
{
	for (size_t i = 0; i < plans->count; i++) {
		if (text_equal(plans->each[i].name, name))
			return &plans->each[i];
	}
	return NULL;
}

static void move(struct plan *plan, struct plans *to)
{
	*add_empty(to) = *plan;
	*plan = (struct plan){ 0 };
}

static bool check_name(const struct plans *all, const char *application, const char *name,
		       struct error *error)
{
	const struct plan *plan = plans_find(all, name);
	struct suggestion suggestion = { .typed = name };

	if (plan && text_equal(plan->application, application))
		return true;
	if (plan)
		return error_set(error,
				 "the plan %s is for the %s application, but the ICS describes %s",
				 name, plan->application, application);
	error_set(error, "there is no plan \"%s\"; the plans are", name);
	for (size_t i = 0; i < all->count; i++) {
		error_set(error, "%s%s %s (%s)", error->text, i ? "," : "", all->each[i].name,
			  all->each[i].standard);
		suggestion_consider(&suggestion, all->each[i].name);
	}
	return suggestion_append(&suggestion, error);
}

static bool load_all_with(struct plans *all, const char *application, struct text_list names,
			  struct error *error)
{
	bool ok = plans_load_all(all, error);

	for (size_t i = 0; ok && i < names.count; i++)
		ok = check_name(all, application, names.items[i], error);
	return ok;
}

bool plans_check_names(const char *application, struct text_list names, struct error *error)
{
	struct plans all = { 0 };
	bool ok = load_all_with(&all, application, names, error);

	plans_free(&all);
	return ok;
}

static bool is_among(struct text_list names, const char *name)
{
	for (size_t i = 0; i < names.count; i++) {
		if (text_equal(names.items[i], name))
			return true;
	}
	return false;
}

/* They keep the order of their names, so that a run does not depend on the order of options. */
bool plans_load_shipped(struct plans *plans, const char *application, struct text_list names,
			struct error *error)
{
	struct plans all = { 0 };
	bool ok = load_all_with(&all, application, names, error);

	for (size_t i = 0; ok && i < all.count; i++) {
		struct plan *plan = &all.each[i];
		bool is_wanted = names.count > 0 ? is_among(names, plan->name) : plan->is_default;

		if (is_wanted && text_equal(plan->application, application))
			move(plan, plans);
	}
	plans_free(&all);
	return ok &&
	       (plans->count > 0 ||
		error_set(error,
			  "no plan is the default for the %s application; name one with --plan",
			  application));
}

bool plans_load_kept(struct plans *plans, const char *application, const char *inputs,
		     struct text_list names, struct error *error)
{
	bool ok = true;

	if (names.count == 0) {
		char *path =
			path_of_resource(label_format("suites/0.2.0/%s.xml", application).text);

		ok = add_file(plans, path, NULL, error);
		free(path);
	}
	for (size_t i = 0; ok && i < names.count; i++) {
		char *path = text_format("%s/plans/%s.xml", inputs, path_name(names.items[i]));

		if (plans_find(plans, names.items[i]))
			ok = error_set(error, "%s: the run names it twice", path);
		else
			ok = add_file(plans, path, names.items[i], error);
		if (ok && !text_equal(plans->each[i].application, application))
			ok = error_set(error, "%s: it is not for the %s application", path,
				       application);
		free(path);
	}
	return ok;
}

void plans_free(struct plans *plans)
{
	for (size_t i = 0; i < plans->count; i++) {
		struct plan *plan = &plans->each[i];

		for (size_t j = 0; j < plan->profile_count; j++)
			profile_free(&plan->profiles[j]);
		free(plan->profiles);
		xml_free(&plan->file);
	}
	free(plans->each);
	*plans = (struct plans){ 0 };
}
