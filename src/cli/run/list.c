#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "cli/cli.h"
#include "pki/pki.h"
#include "report/results_json.h"
#include "rules/lists/lists.h"
#include "runner/suite/schema.h"
#include "runner/suite/selection.h"
#ifdef HAVE_SEALS
#include "seal/rules/variant.h"
#endif
#ifdef HAVE_SERVICES
#include "service/cases/cases.h"
#endif

static const struct cli_option option_schema = {
	.name = "schema", .help = "print the XML schema of suites instead, for an editor"
};

/* The cases that need no chip. */
static const struct case_info *(*const other_standards[])(size_t index) = {
	pki_case_at,
#ifdef HAVE_SEALS
	seal_case_at,
#endif
	lists_case_at,
#ifdef HAVE_SERVICES
	service_case_at,
#endif
};

static const char *profiles_of(const struct case_info *info)
{
	if (info->profile_names)
		return info->profile_names;
	return info->profiles ? info->profiles : "";
}

static bool is_listed(const struct arguments *arguments, const struct decision *decision)
{
	return decision->asked_for || option_value(arguments, &option_ics);
}

static void print_json(const struct arguments *arguments, const struct catalogue *catalogue,
		       const struct decision *decisions)
{
	json_t *list = json_array();

	for (size_t i = 0; i < catalogue->count; i++) {
		const struct entry *entry = &catalogue->entries[i];

		if (!is_listed(arguments, &decisions[i]))
			continue;
		json_t *object = case_info_json(entry->info);
		json_put(object, "plan", json_text(entry->plan ? entry->plan->name : NULL));
		json_put(object, "after", json_text(entry->after ? entry->after->info->id : NULL));
		if (option_value(arguments, &option_ics)) {
			json_put(object, "selected", json_boolean(decisions[i].runs));
			json_put(object, "reason", json_text(decisions[i].reason.text));
		}
		json_append(list, object);
	}
	json_print(list, stdout);
	json_decref(list);
}

static int id_width(const struct arguments *arguments, const struct catalogue *catalogue,
		    const struct decision *decisions)
{
	size_t width = 12;

	for (size_t i = 0; i < catalogue->count; i++) {
		size_t size = strlen(catalogue->entries[i].info->id);

		if (is_listed(arguments, &decisions[i]) && size > width)
			width = size;
	}
	return (int)width;
}

static void print_table(const struct arguments *arguments, const struct catalogue *catalogue,
			const struct decision *decisions)
{
	const int width = id_width(arguments, catalogue, decisions);
	size_t selected = 0;
	size_t irreversible = 0;

	for (size_t i = 0; i < catalogue->count; i++) {
		const struct case_info *info = catalogue->entries[i].info;
		bool guarded = selection_needs_irreversible(&catalogue->entries[i]);

		if (!is_listed(arguments, &decisions[i]))
			continue;
		selected += decisions[i].runs;
		irreversible += decisions[i].runs && guarded;
		if (!option_value(arguments, &option_ics))
			text_print_line(stdout, "%-*s  %-14s  %s", width, info->id,
					profiles_of(info), info->purpose);
		else if (decisions[i].runs)
			text_print_line(stdout, "%-*s  %-14s  %s", width, info->id,
					guarded ? "--irreversible" : "runs", info->purpose);
		else
			text_print_line(stdout, "%-*s  %-14s  %s", width, info->id,
					verdict_name(decisions[i].verdict),
					decisions[i].reason.text);
	}
	printf("\n%zu of %zu cases, %zu of them only with --irreversible\n", selected,
	       catalogue->count, irreversible);
}

/* Without a statement, the cases of every standard. */
static bool load(const char *path, const struct selection *selection, struct ics *ics,
		 struct catalogue *catalogue, struct error *error)
{
	if (path)
		return ics_load(path, ics, error) &&
		       selection_load_catalogue(selection, ics, (struct text_list){ 0 }, catalogue,
						error);
	if (selection->plans.count > 0)
		return error_set(error, "--plan needs --ics FILE");
	if (!catalogue_load(catalogue, &(struct catalogue_source){ 0 }, error))
		return false;
	for (size_t i = 0; i < COUNT_OF(other_standards); i++)
		catalogue_add_listed(catalogue, other_standards[i]);
	return true;
}

static enum exit_status print_schema(void)
{
	struct buffer text = { 0 };
	struct error error;
	bool ok = suite_schema_text(&text, &error);

	if (ok)
		fwrite(text.at, 1, text.size, stdout);
	buffer_free(&text);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

static enum exit_status list_cases(const struct arguments *arguments)
{
	const char *path = option_value(arguments, &option_ics);
	struct selection selection = { option_values(arguments, &option_plan),
				       option_values(arguments, &option_only),
				       option_values(arguments, &option_skip), true };
	struct catalogue catalogue = { 0 };
	struct decision *decisions = NULL;
	struct ics ics = { 0 };
	struct error error;

	if (load(path, &selection, &ics, &catalogue, &error))
		decisions = selection_decide(&catalogue, path ? &ics : NULL, &selection, &error);
	enum exit_status status = decisions ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
	if (decisions && option_value(arguments, &option_json))
		print_json(arguments, &catalogue, decisions);
	else if (decisions)
		print_table(arguments, &catalogue, decisions);
	free(decisions);
	catalogue_free(&catalogue);
	ics_free(&ics);
	return status;
}

static enum exit_status cli_list(const struct arguments *arguments)
{
	return option_value(arguments, &option_schema) ? print_schema() : list_cases(arguments);
}

const struct subcommand list_commands[] = {
	{ .name = "list",
	  .synopsis = " [--ics FILE] [--json]",
	  .summary = "List the cases, and which of them an ICS selects",
	  .options = OPTIONS(&option_ics, &option_plan, &option_only, &option_skip, &option_json,
			     &option_schema),
	  .run = cli_list },
	{ 0 },
};
