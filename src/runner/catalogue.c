#include "runner/catalogue.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/memory.h"

static const char *const suite_files[] = {
	"suites/procedures.xml", "suites/ISO7816_H.xml", "suites/ISO7816_J.xml",
	"suites/ISO7816_K.xml",  "suites/ISO7816_L.xml", "suites/ISO7816_M.xml",
	"suites/ISO7816_N.xml",
};

static const char *const procedure_ids[PROCEDURE_COUNT] = {
	[PROCEDURE_AUTHORISE] = "authorise",
	[PROCEDURE_SHORT_LIVED_TERMINAL] = "short-lived-terminal",
	[PROCEDURE_MONTH_LONG_TERMINAL] = "month-long-terminal",
	[PROCEDURE_MONTH_LONG_DV] = "month-long-dv",
	[PROCEDURE_LONG_LIVED_DV] = "long-lived-dv",
};

static void add_entry(struct catalogue *catalogue, struct entry entry)
{
	catalogue->entries = memory_grow(catalogue->entries, catalogue->count, sizeof(entry));
	catalogue->entries[catalogue->count++] = entry;
}

static bool add_suite(struct catalogue *catalogue, const char *name, struct error *error)
{
	struct suite *suite = &catalogue->suites[catalogue->suite_count++];
	char *path = path_of_resource(name);
	bool ok = suite_load(path, suite, error);

	for (size_t i = 0; ok && i < suite->count; i++) {
		const struct command_case *test = &suite->cases[i];

		if (!test->is_procedure)
			add_entry(catalogue,
				  (struct entry){ .info = &test->info, .commands = test });
		for (size_t j = 0; test->is_procedure && j < PROCEDURE_COUNT; j++) {
			if (text_equal(test->info.id, procedure_ids[j]))
				catalogue->procedures[j] = test;
		}
	}
	free(path);
	return ok;
}

static bool link_entry(struct catalogue *catalogue, struct entry *entry, struct error *error)
{
	const char *after = entry->commands ? entry->commands->after : NULL;

	for (const struct entry *earlier = catalogue->entries; earlier < entry; earlier++) {
		if (text_equal(earlier->info->id, entry->info->id))
			return error_set(error, "the suites hold the case %s twice",
					 entry->info->id);
		if (text_equal(earlier->info->id, after))
			entry->after = earlier;
	}
	return !after || entry->after ||
	       error_set(error, "%s is to run after %s, which is not an earlier case",
			 entry->info->id, after);
}

bool catalogue_load(struct catalogue *catalogue, struct error *error)
{
	*catalogue = (struct catalogue){ .suites = memory_alloc(COUNT_OF(suite_files),
								sizeof(struct suite)) };
	for (size_t i = 0; rule_at(i); i++)
		add_entry(catalogue,
			  (struct entry){ .info = &rule_at(i)->info, .rule = rule_at(i) });
	for (size_t i = 0; i < COUNT_OF(suite_files); i++) {
		if (!add_suite(catalogue, suite_files[i], error))
			return false;
	}
	for (size_t i = 0; i < catalogue->count; i++) {
		if (!link_entry(catalogue, &catalogue->entries[i], error))
			return false;
	}
	for (size_t i = 0; i < PROCEDURE_COUNT; i++) {
		if (!catalogue->procedures[i])
			return error_set(error, "%s: the procedure %s is missing",
					 catalogue->suites[0].file.path, procedure_ids[i]);
	}
	return true;
}

void catalogue_free(struct catalogue *catalogue)
{
	for (size_t i = 0; i < catalogue->suite_count; i++)
		suite_free(&catalogue->suites[i]);
	free(catalogue->suites);
	free(catalogue->entries);
	*catalogue = (struct catalogue){ 0 };
}
