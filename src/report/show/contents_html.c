#include "report/show/contents_html.h"

#include <openssl/evp.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/xml/markup.h"
#include "report/audit/manifest.h"
#include "report/record.h"
#include "report/show/description.h"
#include "report/show/portrait.h"
#include "runner/read/inspection.h"

static void print_image(FILE *out, const char *type, struct view bytes)
{
	uint8_t *base64 = memory_alloc(bytes.size / 3 + 2, 4);

	EVP_EncodeBlock(base64, bytes.at, (int)bytes.size);
	fprintf(out,
		"<img class=\"portrait\" alt=\"The portrait in DG2\" "
		"style=\"max-width:100%%;max-height:20rem\" src=\"data:image/%s;base64,%s\">\n",
		type, (const char *)base64);
	free(base64);
}

static void print_portrait(FILE *out, const char *folder, const struct portrait *portrait,
			   size_t index)
{
	struct buffer png = { 0 };
	struct error error;

	if (!portrait_can_be_shown(portrait, &error))
		markup_between(out, "<p>The portrait is not shown: ", error.text, ".</p>\n");
	else if (portrait->image.format == IMAGE_JPEG)
		print_image(out, "jpeg", portrait->bytes);
	else if (file_read_in(folder, portrait_file_name(index).text, PORTRAIT_FILE_LIMIT, &png,
			      &error))
		print_image(out, "png", buffer_view(&png));
	else
		fputs("<p>The portrait is not shown: its JPEG 2000 was not converted when the "
		      "sample "
		      "was read.</p>\n",
		      out);
	buffer_free(&png);
}

static void print_entry(FILE *out, const json_t *entry)
{
	const json_t *fields = json_object_get(entry, "fields");

	markup_between(out, "<h3>", json_get_text(entry, "name"), ": ");
	markup_between(out, "", json_get_text(entry, "title"), "");
	fprintf(out, ", %zu bytes</h3>\n<dl style=\"overflow-wrap:anywhere\">\n",
		json_get_count(entry, "size"));
	for (size_t i = 0; i < json_array_size(fields); i++) {
		const json_t *field = json_array_get(fields, i);

		markup_between(out, "<div><dt>", json_get_text(field, "name"), "</dt>");
		markup_between(out, "<dd>", json_get_text(field, "value"), "</dd></div>\n");
	}
	if (json_get_text(entry, "problem"))
		markup_between(out, "<div><dt>Problem</dt><dd>", json_get_text(entry, "problem"),
			       "</dd></div>\n");
	fputs("</dl>\n", out);
}

static void print_section(FILE *out, const char *folder, const struct buffer files[FILE_COUNT])
{
	const struct portraits portraits = portraits_find(buffer_view(&files[FILE_DG2]));
	json_t *description = description_of_files(files);

	if (json_array_size(description) > 0) {
		fputs("<section id=\"contents\"><h2>Contents of the sample</h2>\n", out);
		for (size_t i = 0; i < portraits.count; i++)
			print_portrait(out, folder, &portraits.each[i], i);
		for (size_t i = 0; i < json_array_size(description); i++)
			print_entry(out, json_array_get(description, i));
		fputs("</section>\n", out);
	}
	json_decref(description);
}

static bool is_reading(const struct results *results)
{
	for (size_t i = 0; i < results->count; i++) {
		if (inspection_has_case(results->cases[i].info->id))
			return true;
	}
	return false;
}

void contents_html_print(FILE *out, const struct run_record *record)
{
	const char *folder = record->files->folder;
	struct buffer files[FILE_COUNT] = { 0 };
	struct error ignored; /* a sample has few of the files */

	if (!folder || json_object_get(record->facts, "excerpt_of") || !is_reading(record->results))
		return;
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		if (!file_read_in(folder,
				  label_format("files/%s", lds_file_info(file)->saved_as).text,
				  LDS_FILE_LIMIT, &files[file], &ignored))
			buffer_free(&files[file]);
	}
	print_section(out, folder, files);
	for (enum lds_file file = 0; file < FILE_COUNT; file++)
		buffer_free(&files[file]);
}
