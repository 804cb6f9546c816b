#include "runner/read/saved_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/system/file_system.h"
#include "formats/eac/security_info.h"
#include "formats/x509/cms.h"

/* Parts of extended shell patterns, which match in any letter case. */
#define PREFIX "?(EF?([._-]))"
#define EXTENSION "?(.bin|.dat|.der|.raw)"

enum {
	TAG_MRZ = 0x5F1F
};

/* How well an entry of the folder fits a file. The best is taken. */
enum fit {
	FIT_NONE,
	FIT_TAG,   /* the name says nothing */
	FIT_LOOSE, /* as DG3_sample.bin */
	FIT_LOOSE_AND_TAG,
	FIT_NAME,
	FIT_NAME_AND_TAG, /* RFIDIOt leaves an EF_SOD.DER without the tag beside its EF_SOD.BIN */
};

struct choice {
	enum fit fit;
	const char *name;
	const char *rival; /* another entry that fits as well */
};

static struct label stem_of(enum lds_file file)
{
	static const char *const stems[FILE_COUNT] = {
		[FILE_ATR_INFO] = "ATR?(?([._-])INFO)",
		[FILE_CARD_ACCESS] = "Card?([._-])Access",
		[FILE_CARD_SECURITY] = "Card?([._-])Security",
		[FILE_COM] = "@(COM|Common)",
		[FILE_SOD] = "@(SOD|SecurityData)",
	};
	const struct lds_file_info *info = lds_file_info(file);

	if (info->data_group)
		return label_format("@(DG|DataGroup)?([._-])?(0)%u", info->data_group);
	return label_format("%s", stems[file] ? stems[file] : info->name + strlen("EF."));
}

static bool name_is(const char *name, struct label stem, const char *ending)
{
	return text_matches(name, label_format(PREFIX "%s%s", stem.text, ending).text,
			    PATTERN_EXTENDED);
}

static bool has_tag(enum lds_file file, struct view content)
{
	uint8_t tag = file == FILE_CVCA ? TAG_AUTHORITY : lds_file_info(file)->tag;

	return tag && view_starts_with(content, BYTES(tag));
}

/* The master file and the application both use 011C and 011D, so there the tag decides. */
static bool is_named_by_identifier(enum lds_file file, const char *name, struct view content)
{
	static const enum lds_file pairs[][2] = { { FILE_CARD_ACCESS, FILE_CVCA },
						  { FILE_CARD_SECURITY, FILE_SOD } };

	if (!name_is(name, label_format("?(0x)%04X", lds_file_info(file)->address.fid), EXTENSION))
		return false;
	for (size_t i = 0; i < COUNT_OF(pairs); i++) {
		if (file == pairs[i][0] || file == pairs[i][1])
			return has_tag(pairs[i][0], content) == (file == pairs[i][0]);
	}
	return true;
}

static enum fit fit_of_name(enum lds_file file, const char *name, struct view content)
{
	bool tagged = has_tag(file, content);

	if (name_is(name, stem_of(file), EXTENSION) || is_named_by_identifier(file, name, content))
		return tagged ? FIT_NAME_AND_TAG : FIT_NAME;
	if (name_is(name, stem_of(file), "[_-]*.bin"))
		return tagged ? FIT_LOOSE_AND_TAG : FIT_LOOSE;
	return FIT_NONE;
}

static bool signs_security_infos(struct view content)
{
	struct cms cms;
	bool does =
		cms_parse(content, &cms) && ber_is_oid(cms.content_type, OID_CARD_SECURITY_OBJECT);

	cms_free(&cms);
	return does;
}

/* The tags are letters too, so a note that starts with one must not be taken for a data group. */
static bool looks_like(enum lds_file file, struct view content)
{
	struct view list = NO_BYTES;
	struct error unused;
	struct tlv outer;
	struct tlv inner;

	if (!has_tag(file, content))
		return false;
	if (file == FILE_CVCA)
		return content.size == CVCA_FILE_SIZE && view_is_zero(lds_read_cvca(content).fill);
	if (file == FILE_CARD_SECURITY)
		return signs_security_infos(content);
	if (file == FILE_CARD_ACCESS)
		return security_info_list(file, content, &list, &unused) && list.size > 0;
	return ber_next(&content, &outer) && view_is_zero(content) &&
	       ber_next(&outer.value, &inner) && (file != FILE_DG1 || inner.tag == TAG_MRZ);
}

static void consider(struct choice *choice, enum fit fit, const char *name)
{
	if (fit > choice->fit)
		*choice = (struct choice){ fit, name, NULL };
	else if (fit == choice->fit && fit != FIT_NONE)
		choice->rival = name;
}

/* EF.ChipSecurity looks like EF.CardSecurity, and no case is about it. */
static bool names_other_file(const char *name)
{
	return name_is(name, label_format("@(Chip?([._-])Security|011B)"), EXTENSION);
}

/* An entry that cannot be read matters only if its name is chosen, and fails then. */
static void consider_entry(const char *folder, const char *name, struct choice choices[FILE_COUNT])
{
	char *path = path_join(folder, name);
	struct buffer content = { 0 };
	bool is_named = names_other_file(name);
	struct error unused;

	if (path_info(path).kind == PATH_FILE &&
	    !file_read(path, LDS_FILE_LIMIT, &content, &unused))
		buffer_truncate(&content, 0);
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		enum fit fit = fit_of_name(file, name, buffer_view(&content));

		consider(&choices[file], fit, name);
		is_named |= fit != FIT_NONE;
	}
	for (enum lds_file file = 0; !is_named && file < FILE_COUNT; file++) {
		if (looks_like(file, buffer_view(&content)))
			consider(&choices[file], FIT_TAG, name);
	}
	buffer_free(&content);
	free(path);
}

static bool load(const char *folder, enum lds_file file, const struct choice *choice,
		 struct buffer *content, struct error *error)
{
	if (choice->rival)
		return error_set(error, "%s: %s and %s name the same file, %s; keep one", folder,
				 choice->name, choice->rival, lds_file_info(file)->name);
	return !choice->name || file_read_in(folder, choice->name, LDS_FILE_LIMIT, content, error);
}

static bool load_all(const char *folder, bool needs_sod, struct saved_files *files,
		     struct error *error)
{
	struct choice choices[FILE_COUNT] = { 0 };
	struct folder_list list;
	bool ok = folder_list(folder, &list, error);
	bool found = false;

	*files = (struct saved_files){ 0 };
	for (size_t i = 0; ok && i < list.count; i++)
		consider_entry(folder, list.names[i], choices);
	for (enum lds_file file = 0; ok && file < FILE_COUNT; file++) {
		ok = load(folder, file, &choices[file], &files->content[file], error);
		found |= files->content[file].at != NULL;
	}
	folder_list_free(&list);
	if (ok && needs_sod && !files->content[FILE_SOD].at)
		return error_set(error, "%s: EF_SOD.bin is not here", folder);
	return ok && (found || error_set(error,
					 "%s: none of DG3.bin, EF_SOD.bin, 0101.bin and the like "
					 "is here, nor a file with the tag of one",
					 folder));
}

bool saved_files_load(const char *folder, bool needs_sod, struct saved_files *files,
		      struct error *error)
{
	bool is_run_folder = path_exists(folder, "results.json") && path_exists(folder, "files");
	char *path = is_run_folder ? path_join(folder, "files") : text_copy(folder);
	bool ok = load_all(path, needs_sod, files, error);

	free(path);
	return ok;
}

void saved_files_free(struct saved_files *files)
{
	for (size_t i = 0; i < FILE_COUNT; i++)
		buffer_free(&files->content[i]);
}
