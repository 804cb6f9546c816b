#include <stdlib.h>

#include "base/memory.h"
#include "cli/cli.h"
#include "pki/pki.h"
#include "report/results_json.h"
#include "rules/lists/lists.h"
#include "runner/suite/selection.h"
#ifdef HAVE_SEALS
#include "seal/rules/variant.h"
#endif
#ifdef HAVE_SERVICES
#include "service/cases/cases.h"
#endif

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

/* NULL beyond the last. */
static const struct case_info *other_case_at(size_t index)
{
	for (size_t i = 0; i < COUNT_OF(other_standards); i++) {
		for (size_t j = 0; other_standards[i](j); j++) {
			if (index-- == 0)
				return other_standards[i](j);
		}
	}
	return NULL;
}

static void copy_entries(const struct catalogue *from, struct entry *to)
{
	for (size_t i = 0; i < from->count; i++) {
		to[i] = from->entries[i];
		if (to[i].after)
			to[i].after = to + (to[i].after - from->entries);
	}
}

/* Such a catalogue can be listed, but not run. It borrows from that of the signature cards. */
static void add_other_standards(struct catalogue *catalogue, const struct catalogue *cards)
{
	size_t more = 0;

	while (other_case_at(more))
		more++;
	struct entry *entries =
		memory_alloc(catalogue->count + cards->count + more, sizeof(*entries));
	copy_entries(catalogue, entries);
	copy_entries(cards, entries + catalogue->count);
	catalogue->count += cards->count;
	for (size_t i = 0; i < more; i++)
		entries[catalogue->count++].info = other_case_at(i);
	free(catalogue->entries);
	catalogue->entries = entries;
}

static bool is_listed(const struct arguments *arguments, const struct decision *decision)
{
	return decision->asked_for || option_value(arguments, &option_ics);
}

static void print_json(const struct arguments *arguments, const struct catalogue *catalogue,
		       const struct decision *plan)
{
	json_t *list = json_array();

	for (size_t i = 0; i < catalogue->count; i++) {
		const struct entry *entry = &catalogue->entries[i];

		if (!is_listed(arguments, &plan[i]))
			continue;
		json_t *object = case_info_json(entry->info);
		json_put(object, "after", json_text(entry->after ? entry->after->info->id : NULL));
		if (option_value(arguments, &option_ics)) {
			json_put(object, "selected", json_boolean(plan[i].runs));
			json_put(object, "reason", json_text(plan[i].reason.text));
		}
		json_append(list, object);
	}
	json_print(list, stdout);
	json_decref(list);
}

static bool needs_irreversible(const struct entry *entry)
{
	while (entry && !entry->info->irreversible)
		entry = entry->after;
	return entry != NULL;
}

static void print_table(const struct arguments *arguments, const struct catalogue *catalogue,
			const struct decision *plan)
{
	size_t selected = 0;
	size_t irreversible = 0;

	for (size_t i = 0; i < catalogue->count; i++) {
		const struct case_info *info = catalogue->entries[i].info;
		bool guarded = needs_irreversible(&catalogue->entries[i]);

		if (!is_listed(arguments, &plan[i]))
			continue;
		selected += plan[i].runs;
		irreversible += plan[i].runs && guarded;
		if (!option_value(arguments, &option_ics))
			text_print_line(stdout, "%-12s  %-14s  %s", info->id,
					info->profile_names ? info->profile_names
							    : profiles_label(info->profiles).text,
					info->purpose);
		else if (plan[i].runs)
			text_print_line(stdout, "%-12s  %-14s  %s", info->id,
					guarded ? "--irreversible" : "runs", info->purpose);
		else
			text_print_line(stdout, "%-12s  %-14s  %s", info->id,
					verdict_name(plan[i].verdict), plan[i].reason.text);
	}
	printf("\n%zu of %zu cases, %zu of them only with --irreversible\n", selected,
	       catalogue->count, irreversible);
}

static enum exit_status cli_list(const struct arguments *arguments)
{
	const char *path = option_value(arguments, &option_ics);
	struct selection selection = { ~0U, option_values(arguments, &option_only),
				       option_values(arguments, &option_skip), true };
	struct catalogue catalogue = { 0 };
	struct catalogue cards = { 0 };
	struct decision *plan = NULL;
	struct ics ics = { 0 };
	struct error error;

	if ((path ? ics_load(path, &ics, &error)
		  : catalogue_load_own(&cards, FEATURE_ESIGN, NULL, 0, &error)) &&
	    catalogue_load_own(&catalogue, ics.profiles, NULL, 0, &error)) {
		if (path)
			selection.profiles = ics.profiles;
		else
			add_other_standards(&catalogue, &cards);
		plan = plan_make(&catalogue, &selection, &error);
	}
	enum exit_status status = plan ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
	if (plan)
		(option_value(arguments, &option_json) ? print_json
						       : print_table)(arguments, &catalogue, plan);
	free(plan);
	catalogue_free(&catalogue);
	catalogue_free(&cards);
	ics_free(&ics);
	return status;
}

const struct subcommand list_commands[] = {
	{ .name = "list",
	  .synopsis = " [--ics FILE] [--json]",
	  .summary = "List the cases, and which of them an ICS selects",
	  .options = OPTIONS(&option_ics, &option_only, &option_skip, &option_json),
	  .run = cli_list },
	{ 0 },
};
