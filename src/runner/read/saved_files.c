#include "runner/read/saved_files.h"

#include "base/file.h"
#include "base/tlv.h"
#include "pki/pki.h"
#include "rules/rule.h"

#define EXTENSION "?(.bin|.dat|.der|.raw)"

/*
 * Extended shell patterns, in any letter case. Only where `usual` finds nothing is `loose` tried.
 */
static const struct {
	const char *usual;
	const char *loose;
} names[FILE_COUNT] = {
	[FILE_SOD] = { "@(?(EF?([._-]))SOD|011D)" EXTENSION, "EF[._]SOD[_-]*.bin" },
	[FILE_DG1] = { "@(?(EF?([._-]))@(DG|DataGroup)?([._-])?(0)1|0101)" EXTENSION,
		       "DG1[_-]*.bin" },
	[FILE_DG3] = { "@(?(EF?([._-]))@(DG|DataGroup)?([._-])?(0)3|0103)" EXTENSION,
		       "DG3[_-]*.bin" },
	[FILE_DG4] = { "@(?(EF?([._-]))@(DG|DataGroup)?([._-])?(0)4|0104)" EXTENSION,
		       "DG4[_-]*.bin" },
	[FILE_DG14] = { "@(?(EF?([._-]))@(DG|DataGroup)?([._-])14|010E)" EXTENSION,
			"DG14[_-]*.bin" },
	[FILE_CVCA] = { "?(EF?([._-]))CVCA" EXTENSION, "EF[._]CVCA[_-]*.bin" },
	[FILE_ATR_INFO] = { "@(?(EF?([._-]))ATR?(?([._-])INFO)|2F01)" EXTENSION,
			    "EF[._]ATR[_-]*.bin" },
};

static bool find_name(const struct folder_list *list, const char *pattern, const char **name,
		      struct error *error)
{
	for (size_t i = 0; i < list->count; i++) {
		if (!text_matches(list->names[i], pattern, PATTERN_EXTENDED))
			continue;
		if (*name)
			return error_set(error, "%s and %s name the same file; keep one", *name,
					 list->names[i]);
		*name = list->names[i];
	}
	return true;
}

static bool load(const char *folder, const struct folder_list *list, enum lds_file file,
		 struct buffer *content, struct error *error)
{
	const char *name = NULL;

	if (!find_name(list, names[file].usual, &name, error) ||
	    (!name && !find_name(list, names[file].loose, &name, error)))
		return error_locate(error, "%s", folder);
	return !name || file_read_in(folder, name, LDS_FILE_LIMIT, content, error);
}

static void judge(const struct rule *rule, const struct buffer *content, struct results *results)
{
	struct case_result *result = results_add_case(results, &rule->info);
	const struct rule_input input = { .file = rule->file, .content = buffer_view(content) };

	if (!content->at)
		case_conclude(result, VERDICT_NOT_APPLICABLE, "the folder has no %s",
			      lds_file_info(rule->file)->name);
	else if (rule->needs_chip)
		case_conclude(result, VERDICT_NOT_RUN, "it needs the chip itself");
	else
		rule_apply(rule, &input, result);
}

bool saved_files_load(const char *folder, bool with_signer, struct saved_files *files,
		      struct error *error)
{
	struct folder_list list;
	bool ok = folder_list(folder, &list, error);
	bool found = false;

	*files = (struct saved_files){ 0 };
	for (enum lds_file file = 0; ok && file < FILE_COUNT; file++) {
		if (names[file].usual && (with_signer || (file != FILE_SOD && file != FILE_DG1)))
			ok = load(folder, &list, file, &files->content[file], error);
		found |= files->content[file].at != NULL;
	}
	folder_list_free(&list);
	if (ok && with_signer && !files->content[FILE_SOD].at)
		return error_set(error, "%s: EF_SOD.bin is not here", folder);
	return ok && (found || error_set(error,
					 "%s: none of DG3.bin, DG4.bin, DG14.bin, EF_CVCA.bin and "
					 "EF_ATR_INFO.bin is here",
					 folder));
}

void saved_files_free(struct saved_files *files)
{
	for (size_t i = 0; i < FILE_COUNT; i++)
		buffer_free(&files->content[i]);
}

void saved_files_judge(const struct saved_files *files, struct results *results)
{
	for (size_t i = 0; rule_at(i); i++)
		judge(rule_at(i), &files->content[rule_at(i)->file], results);
	results->complete = true;
}

bool saved_files_judge_signer(const struct saved_files *files, struct view cscas,
			      struct results *results, struct error *error)
{
	const uint32_t mrz_tag = 0x5F1F;
	struct view group = NO_BYTES;
	struct view mrz = NO_BYTES;
	bool has_mrz = tlv_unwrap(buffer_view(&files->content[FILE_DG1]),
				  lds_file_info(FILE_DG1)->tag, &group) &&
		       tlv_find(group, mrz_tag, &mrz);
	struct label state = label_text(view_slice(mrz, 2, 3));

	return pki_judge_sod(buffer_view(&files->content[FILE_SOD]), cscas,
			     has_mrz ? state.text : NULL, results, error);
}
