/* show: print saved files for a person, and save the portrait. */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/system/file_system.h"
#include "cli/cli.h"
#include "crypto/hash.h"
#include "link/trace.h"
#include "report/audit/manifest.h"
#include "report/results_json.h"
#include "report/show/description.h"
#include "report/show/jpeg2000.h"
#include "runner/read/saved_files.h"

static const struct cli_option option_folder = {
	.name = "out", .value = "DIR", .help = "save the portrait there instead of in this folder"
};
static const struct cli_option option_as_json = { .name = "json", .help = "print it as JSON" };

static bool is_run_folder(const char *path)
{
	return path_exists(path, RESULTS_FILE) &&
	       (path_exists(path, MANIFEST_FILE) || path_exists(path, TRACE_FILE));
}

/* The outermost run folder that `path` lies in or would lie in, or NULL. The caller frees it. */
static char *find_run_folder(const char *path)
{
	char *rest = path[0] == '/' ? text_copy(path) : path_join(".", path);
	char *above = NULL;
	char *found = NULL;

	while (!(above = path_resolve(rest)) && strrchr(rest, '/'))
		*strrchr(rest, '/') = '\0';
	for (; above && strrchr(above, '/'); *strrchr(above, '/') = '\0') {
		if (is_run_folder(above)) {
			free(found);
			found = text_copy(above);
		}
	}
	free(above);
	free(rest);
	return found;
}

/* A new file in a run folder would break its manifest. The caller frees the result. */
static char *choose_folder(const char *wanted, struct error *error)
{
	char *run = find_run_folder(wanted ? wanted : ".");
	char *folder = NULL;

	if (run && wanted)
		error_set(error, "%s lies in a run folder, which must stay as its manifest says",
			  wanted);
	else if (run)
		folder = path_beside(run, ".");
	else
		folder = text_copy(wanted ? wanted : ".");
	free(run);
	return folder;
}

/* Its name comes from its content, so that no other sample's portrait is replaced. */
static bool save(const char *folder, struct view content, const char *extension, json_t *entry,
		 struct error *error)
{
	struct buffer digest = { 0 };

	hash_put(&digest, HASH_SHA256, content);
	struct label name = label_format(
		"portrait-%s.%s", label_hex(view_head(buffer_view(&digest), 4)).text, extension);
	char *path = path_join(folder, name.text);
	bool ok = (path_is_taken(folder) || folder_create(folder, error)) &&
		  file_write(folder, name.text, content, WRITE_ATOMIC, error);

	if (ok)
		json_put(entry, "file", json_text(path));
	free(path);
	buffer_free(&digest);
	return ok;
}

/* False only if a file cannot be written. What cannot be converted is saved as it is. */
static bool save_portrait(const char *folder, const struct portrait *portrait, json_t *entry,
			  struct error *error)
{
	struct buffer png = { 0 };
	struct error problem = { "" };
	bool ok = true;

	if (!portrait_can_be_shown(portrait, &problem)) {
		error_locate(&problem, "it is not saved");
	} else if (portrait->image.format == IMAGE_JPEG) {
		ok = save(folder, portrait->bytes, "jpg", entry, error);
	} else if (jpeg2000_to_png(portrait, &png, &problem)) {
		problem = (struct error){ "" };
		ok = save(folder, buffer_view(&png), "png", entry, error);
	} else {
		error_locate(&problem, "it is not converted");
		ok = save(folder, portrait->bytes, "jp2", entry, error);
	}
	if (error_is_set(&problem))
		json_put(entry, "problem", json_text(problem.text));
	buffer_free(&png);
	return ok;
}

static bool save_portraits(const char *folder, struct view dg2, json_t *list, struct error *error)
{
	const struct portraits portraits = portraits_find(dg2);
	bool ok = true;

	for (size_t i = 0; ok && i < portraits.count; i++) {
		const struct image *image = &portraits.each[i].image;
		json_t *entry = json_object();

		json_put(entry, "encoding", json_text(image_format_name(image->format)));
		json_put_count(entry, "width", image->width);
		json_put_count(entry, "height", image->height);
		ok = save_portrait(folder, &portraits.each[i], entry, error);
		json_append(list, entry);
	}
	return ok ||
	       error_set(error, "%s; name a folder for the portrait with --out DIR", error->text);
}

static void print_file(const json_t *entry)
{
	const json_t *fields = json_object_get(entry, "fields");

	text_print_line(stdout, "%s: %s, %zu bytes", json_get_words(entry, "name"),
			json_get_words(entry, "title"), json_get_count(entry, "size"));
	for (size_t i = 0; i < json_array_size(fields); i++)
		text_print_line(stdout, "  %-24s %s",
				json_get_words(json_array_get(fields, i), "name"),
				json_get_words(json_array_get(fields, i), "value"));
	if (json_get_text(entry, "problem"))
		text_print_line(stdout, "  %-24s %s", "Problem", json_get_words(entry, "problem"));
}

static void print_text(const json_t *files, const json_t *portraits)
{
	for (size_t i = 0; i < json_array_size(files); i++) {
		fputs(i > 0 ? "\n" : "", stdout);
		print_file(json_array_get(files, i));
	}
	for (size_t i = 0; i < json_array_size(portraits); i++) {
		const json_t *entry = json_array_get(portraits, i);

		putchar('\n');
		if (json_get_text(entry, "file"))
			text_print_line(stdout, "The portrait is saved as %s",
					json_get_words(entry, "file"));
		if (json_get_text(entry, "problem"))
			text_print_line(stdout, "Portrait: %s", json_get_words(entry, "problem"));
	}
}

static bool show(const struct arguments *arguments, const struct saved_files *files,
		 const char *folder, struct error *error)
{
	json_t *description = description_of_files(files->content);
	json_t *portraits = json_array();
	json_t *all = memory_require(
		json_pack("{si so so}", "format", 1, "files", description, "portraits", portraits));
	bool ok = save_portraits(folder, buffer_view(&files->content[FILE_DG2]), portraits, error);

	if (option_value(arguments, &option_as_json))
		json_print(all, stdout);
	else
		print_text(description, portraits);
	json_decref(all);
	return ok;
}

static enum exit_status cli_show(const struct arguments *arguments)
{
	struct saved_files files = { 0 };
	struct error error;
	char *folder = choose_folder(option_value(arguments, &option_folder), &error);
	bool ok = folder && saved_files_load(arguments->operands[0], false, &files, &error) &&
		  show(arguments, &files, folder, &error);

	saved_files_free(&files);
	free(folder);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

const struct subcommand show_commands[] = {
	{ .name = "show",
	  .synopsis = " DIR [--out DIR] [--json]",
	  .summary = "Show saved files for a person, and save the portrait",
	  .options = OPTIONS(&option_folder, &option_as_json),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_show },
	{ 0 },
};
