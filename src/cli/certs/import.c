#include "cli/certs/import.h"

#include <string.h>

#include "certset/import.h"
#include "cli/certs/set_report.h"
#include "runner/read/set_gaps.h"

static void print_listing(const struct import_listing *listing)
{
	for (size_t i = 0; i < json_array_size(listing->matched); i++) {
		const json_t *match = json_array_get(listing->matched, i);

		text_print_line(stdout, "matched      %-17s  %s", json_get_words(match, "id"),
				json_get_words(match, "file"));
	}
	for (size_t i = 0; i < json_array_size(listing->passed_over); i++) {
		const json_t *file = json_array_get(listing->passed_over, i);

		text_print_line(stdout, "passed over  %s: %s", json_get_words(file, "file"),
				json_get_words(file, "reason"));
	}
}

static void print_ids(const char *heading, const json_t *ids)
{
	const size_t width = 80;
	size_t column = 0;

	for (size_t i = 0; i < json_array_size(ids); i++) {
		const char *id = json_string_value(json_array_get(ids, i));

		if (i == 0 || column + 1 + strlen(id) > width)
			column = (size_t)printf("%s%-12s", i == 0 ? "" : "\n", heading);
		column += (size_t)printf(" %s", id);
	}
	if (column > 0)
		putchar('\n');
}

static enum exit_status print_text(const struct certset *set, const struct ics *ics,
				   const struct import_listing *listing,
				   const struct set_gaps *gaps)
{
	print_listing(listing);
	print_ids("missing", gaps->missing);
	print_ids("costs", gaps->cases);
	enum exit_status status = set_report_print(set, ics, false);
	if (json_array_size(gaps->cases) > 0)
		printf("Cases that will be inconclusive with this set: %zu.\n",
		       json_array_size(gaps->cases));
	if (set->keys[ROOT_KEY].present)
		puts("The set holds an unencrypted copy of the root's key.");
	return status;
}

static enum exit_status print_json(const struct certset *set, const struct ics *ics,
				   const struct import_listing *listing,
				   const struct set_gaps *gaps)
{
	json_t *json = set_report_json(set, ics);
	bool is_sound = json_is_true(json_object_get(json, "sound"));

	json_put(json, "matched", json_incref(listing->matched));
	json_put(json, "passed_over", json_incref(listing->passed_over));
	json_put(json, "missing", json_incref(gaps->missing));
	json_put(json, "costs", json_incref(gaps->cases));
	json_print(json, stdout);
	json_decref(json);
	return is_sound ? EXIT_CLEAN : EXIT_CASE_FAILED;
}

enum exit_status import_perform(const struct arguments *arguments, const struct ics *ics,
				const struct set_order *order)
{
	const char *folder = option_value(arguments, &option_out);
	const bool as_json = option_value(arguments, &option_json) != NULL;
	enum exit_status status = EXIT_WRONG_CALL;
	struct import_listing listing;
	struct set_gaps gaps = { 0 };
	struct certset set = { 0 };
	struct error error;

	if (certset_import(arguments->operands[0], order, folder, &listing, &error) &&
	    certset_load(folder, NULL, &set, &error) && set_gaps_find(&set, ics, &gaps, &error)) {
		status = (as_json ? print_json : print_text)(&set, ics, &listing, &gaps);
	} else {
		if (!as_json)
			print_listing(&listing);
		cli_fail(status, &error);
	}
	json_decref(listing.matched);
	json_decref(listing.passed_over);
	json_decref(gaps.missing);
	json_decref(gaps.cases);
	certset_free(&set);
	return status;
}
