#include "runner/suite/catalogue.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"

static const char *const suite_files[] = {
	"suites/procedures.xml", "suites/controls.xml",   "suites/ISO7816_H.xml",
	"suites/ISO7816_I.xml",  "suites/ISO7816_II.xml", "suites/ISO7816_J.xml",
	"suites/ISO7816_K.xml",  "suites/ISO7816_L.xml",  "suites/ISO7816_M.xml",
	"suites/ISO7816_N.xml",
};

static const char *const esign_files[] = { "suites/esign-procedures.xml",
					   "suites/ESIGN_ISO7816_S.xml" };

static const char *const procedure_ids[PROCEDURE_COUNT] = {
	[PROCEDURE_AUTHORISE] = "authorise",
	[PROCEDURE_SHORT_LIVED_TERMINAL] = "short-lived-terminal",
	[PROCEDURE_MONTH_LONG_TERMINAL] = "month-long-terminal",
	[PROCEDURE_MONTH_LONG_DV] = "month-long-dv",
	[PROCEDURE_LONG_LIVED_DV] = "long-lived-dv",
};

static size_t find_entry(const struct catalogue *catalogue, const char *id)
{
	size_t index = 0;

	while (index < catalogue->count && !text_equal(catalogue->entries[index].info->id, id))
		index++;
	return index;
}

/* A repeatable case would find the sample used up after the irreversible ones. */
static size_t place_of(const struct catalogue *catalogue, const struct entry *entry)
{
	size_t index = 0;

	if (!entry->is_own || entry->info->irreversible)
		return catalogue->count;
	while (index < catalogue->count && !catalogue->entries[index].info->irreversible)
		index++;
	return entry->commands->after && find_entry(catalogue, entry->commands->after) >= index
		       ? catalogue->count
		       : index;
}

static void add_entry(struct catalogue *catalogue, struct entry entry)
{
	size_t place = place_of(catalogue, &entry);

	catalogue->entries = memory_grow(catalogue->entries, catalogue->count, sizeof(entry));
	memmove(&catalogue->entries[place + 1], &catalogue->entries[place],
		(catalogue->count++ - place) * sizeof(entry));
	catalogue->entries[place] = entry;
}

static bool add_case(struct catalogue *catalogue, const struct command_case *test,
		     struct error *error)
{
	if (find_entry(catalogue, test->info.id) < catalogue->count)
		return error_set(error, "the suites hold this id twice");
	if (test->after && find_entry(catalogue, test->after) == catalogue->count)
		return error_set(error, "it is to run after %s, which is not an earlier case",
				 test->after);
	add_entry(catalogue,
		  (struct entry){ .info = &test->info,
				  .commands = test,
				  .is_own = catalogue->suite_count > catalogue->shipped_count });
	return true;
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

static bool calls_a_case(const struct command_case *test)
{
	for (size_t i = 0; i < test->step_count; i++) {
		if (test->steps[i].kind == STEP_RUN_CASE)
			return true;
	}
	return test->given.called_id != NULL;
}

static bool link_called(const struct catalogue *catalogue, struct preconditions *given,
			struct error *error)
{
	size_t index = find_entry(catalogue, given->called_id);

	given->called = index < catalogue->count ? catalogue->entries[index].commands : NULL;
	return (given->called && !calls_a_case(given->called)) ||
	       error_set(error, "%s is not an earlier case that runs no other itself",
			 given->called_id);
}

static bool link_procedure(const struct catalogue *catalogue, struct preconditions *given,
			   struct error *error)
{
	if (given->called_id && !link_called(catalogue, given, error))
		return false;
	if (!given->procedure_id)
		return true;
	given->procedure = find_helper(catalogue, given->procedure_id, false);
	if (!given->procedure)
		return error_set(error, "there is no procedure %s", given->procedure_id);
	for (size_t i = 0; i < given->procedure->step_count; i++) {
		if (given->procedure->steps[i].kind >= STEP_REOPEN)
			return error_set(
				error,
				"the procedure %s is more than commands, so it cannot be performed",
				given->procedure_id);
	}
	return true;
}

static bool link_helpers(const struct catalogue *catalogue, struct command_case *test,
			 struct error *error)
{
	const char *ids = test->control_ids;
	bool ok = link_procedure(catalogue, &test->given, error);
	struct label id;

	for (size_t i = 0; ok && i < test->step_count; i++)
		ok = link_procedure(catalogue, &test->steps[i].preconditions, error);
	for (size_t i = 0; ok && ids && i < CASE_CONTROL_LIMIT && text_next_word(&ids, &id); i++) {
		test->controls[i] = find_helper(catalogue, id.text, true);
		ok = test->controls[i] || error_set(error, "there is no control %s", id.text);
	}
	return ok;
}

static bool add_helper(struct catalogue *catalogue, const struct command_case *test,
		       struct error *error)
{
	if (find_helper(catalogue, test->info.id, test->use.is_control) != test)
		return error_set(error, "the suites hold this id twice");
	for (size_t i = 0; !test->use.is_control && i < PROCEDURE_COUNT; i++) {
		if (text_equal(test->info.id, procedure_ids[i]))
			catalogue->procedures[i] = test;
	}
	return true;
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

static bool add_suite(struct catalogue *catalogue, const char *path, struct xml_schema *schema,
		      struct error *error)
{
	if (!check_name(catalogue, path, error))
		return false;
	struct suite *suite = &catalogue->suites[catalogue->suite_count++];
	if (!suite_load(path, schema, suite, error))
		return false;
	for (struct command_case *test = suite->cases; test < suite->cases + suite->count; test++) {
		if (!(test->is_procedure ? add_helper : add_case)(catalogue, test, error) ||
		    !link_helpers(catalogue, test, error))
			return error_locate(error, "%s: %s", path, test->info.id);
	}
	return true;
}

static bool add_suites(struct catalogue *catalogue, const char *const *paths, size_t count,
		       struct error *error)
{
	struct xml_schema schema = { .resource = "suites/suite.xsd" };
	bool ok = true;

	for (size_t i = 0; ok && i < count; i++)
		ok = add_suite(catalogue, paths[i], &schema, error);
	xml_schema_free(&schema);
	return ok;
}

static bool load(struct catalogue *catalogue, unsigned profiles, const char *const *paths,
		 size_t count, size_t shipped, struct error *error)
{
	bool is_passport = !(profiles & FEATURE_ESIGN);

	*catalogue = (struct catalogue){ .suites = memory_alloc(count + 1, sizeof(struct suite)),
					 .shipped_count = shipped };
	for (size_t i = 0; is_passport && rule_at(i); i++)
		add_entry(catalogue,
			  (struct entry){ .info = &rule_at(i)->info, .rule = rule_at(i) });
	if (!add_suites(catalogue, paths, count, error))
		return false;
	for (struct entry *entry = catalogue->entries;
	     entry < catalogue->entries + catalogue->count; entry++) {
		if (entry->commands && entry->commands->after)
			entry->after =
				&catalogue->entries[find_entry(catalogue, entry->commands->after)];
	}
	for (size_t i = 0; is_passport && i < PROCEDURE_COUNT; i++) {
		if (!catalogue->procedures[i])
			return error_set(error, "the suites lack the procedure %s",
					 procedure_ids[i]);
	}
	return true;
}

bool catalogue_load_files(struct catalogue *catalogue, const char *const *paths, size_t count,
			  struct error *error)
{
	return load(catalogue, 0, paths, count, count, error);
}

/* Frees the paths. */
static bool load_owned(struct catalogue *catalogue, unsigned profiles, char **paths, size_t count,
		       size_t shipped, struct error *error)
{
	bool ok = load(catalogue, profiles, (const char *const *)paths, count, shipped, error);

	for (size_t i = 0; i < count; i++)
		free(paths[i]);
	free(paths);
	return ok;
}

bool catalogue_load_own(struct catalogue *catalogue, unsigned profiles, const char *const *paths,
			size_t count, struct error *error)
{
	const char *const *files = profiles & FEATURE_ESIGN ? esign_files : suite_files;
	const size_t shipped = files == esign_files ? COUNT_OF(esign_files) : COUNT_OF(suite_files);
	char **all = memory_alloc(shipped + count, sizeof(*all));

	for (size_t i = 0; i < shipped + count; i++)
		all[i] = i < shipped ? path_of_resource(files[i]) : text_copy(paths[i - shipped]);
	return load_owned(catalogue, profiles, all, shipped + count, shipped, error);
}

bool catalogue_load_kept(struct catalogue *catalogue, unsigned profiles, const char *folder,
			 const char *const *names, size_t count, size_t shipped,
			 struct error *error)
{
	char **paths = memory_alloc(count + 1, sizeof(*paths));

	for (size_t i = 0; i < count; i++)
		paths[i] = path_join(folder, path_name(names[i]));
	return load_owned(catalogue, profiles, paths, count, shipped < count ? shipped : count,
			  error);
}

const char *catalogue_shipped_suite(unsigned profiles, size_t index)
{
	if (profiles & FEATURE_ESIGN)
		return index < COUNT_OF(esign_files) ? esign_files[index] : NULL;
	return index < COUNT_OF(suite_files) ? suite_files[index] : NULL;
}

bool catalogue_load(struct catalogue *catalogue, struct error *error)
{
	return catalogue_load_own(catalogue, 0, NULL, 0, error);
}

unsigned entry_missing_profiles(const struct entry *entry, unsigned declared)
{
	unsigned one_of = entry->rule ? entry->rule->one_of : 0;

	return (entry->info->profiles & ~declared) | (one_of & declared ? 0 : one_of);
}

void catalogue_free(struct catalogue *catalogue)
{
	for (size_t i = 0; i < catalogue->suite_count; i++)
		suite_free(&catalogue->suites[i]);
	free(catalogue->suites);
	free(catalogue->entries);
	*catalogue = (struct catalogue){ 0 };
}
