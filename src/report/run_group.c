#include "report/run_group.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/file_system.h"
#include "report/audit/manifest.h"
#include "report/results_json.h"

static bool is_run_folder(const char *path)
{
	return path_exists(path, RESULTS_FILE) || path_exists(path, TRACE_FILE) ||
	       path_exists(path, MANIFEST_FILE);
}

unsigned run_group_number(const char *path)
{
	const unsigned most = 999;
	const char *name = path_name(path);
	size_t length = strcspn(name, "-");
	unsigned number = 0;

	return name[length] && text_parse_number(label_format("%.*s", (int)length, name).text, most,
						 &number)
		       ? number
		       : 0;
}

static int compare_members(const void *a, const void *b)
{
	const char *first = *(const char *const *)a;
	const char *second = *(const char *const *)b;
	int order = (int)run_group_number(first) - (int)run_group_number(second);

	return order ? order : strcmp(first, second);
}

/* A sample's folder that has lost its files must not pass unnoticed. */
static bool is_remnant(const char *path)
{
	struct folder_list names = { 0 };
	struct error ignored; /* it shows when the folder is opened as a run */

	folder_list(path, &names, &ignored);
	bool is_empty = names.count == 0;
	folder_list_free(&names);
	return is_empty || path_exists(path, "inputs") || path_exists(path, HTML_FILE);
}

struct folder_list run_group_list(const char *path)
{
	struct folder_list names = { 0 };
	struct folder_list members = { 0 };
	bool is_other_folder = false; /* it has something else where a sample would be */
	struct error ignored;         /* it shows when the folder is opened as a run */

	if (is_run_folder(path) || !folder_list(path, &names, &ignored))
		folder_list_free(&names);
	for (size_t i = 0; i < names.count; i++) {
		char *member = path_join(path, names.names[i]);
		bool is_numbered =
			path_info(member).kind == PATH_FOLDER && run_group_number(member) > 0;

		if (is_run_folder(member) || (is_numbered && is_remnant(member))) {
			members.names =
				memory_grow(members.names, members.count, sizeof(*members.names));
			members.names[members.count++] = text_copy(member);
		} else if (is_numbered) {
			is_other_folder = true;
		}
		free(member);
	}
	if (is_other_folder)
		folder_list_free(&members);
	if (members.count > 0)
		qsort(members.names, members.count, sizeof(*members.names), compare_members);
	folder_list_free(&names);
	return members;
}

/* Of the path, or of the nearest folder above it that exists. */
static char *resolve_existing(const char *path)
{
	char *part = text_copy(path);
	char *whole = path_resolve(part);

	for (char *last = strrchr(part, '/'); !whole && last; last = strrchr(part, '/')) {
		*last = '\0';
		whole = path_resolve(*part ? part : "/");
	}
	free(part);
	return whole ? whole : path_resolve(".");
}

bool path_lies_within(const char *path, const char *folder)
{
	char *below = resolve_existing(path);
	char *above = path_resolve(folder);
	size_t length = above ? strlen(above) : 0;
	bool within = below && above && strncmp(below, above, length) == 0 &&
		      (below[length] == '\0' || below[length] == '/');

	free(above);
	free(below);
	return within;
}
