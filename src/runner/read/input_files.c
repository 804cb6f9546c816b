#include "runner/read/input_files.h"

#include <string.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "formats/lists/signed_list.h"
#include "formats/x509/csca.h"
#include "ics/passwords.h"
#include "runner/read/defects.h"
#include "runner/read/inspection.h"

bool cscas_read_file_noting(const char *path, struct buffer *cscas, struct departures *departures,
			    struct error *error)
{
	struct departures found = { 0 };
	struct buffer file = { 0 };
	bool ok = file_read(path, CSCA_LIST_LIMIT, &file, error) &&
		  (csca_collect_noting(buffer_view(&file), cscas, &found, error) ||
		   error_locate(error, "%s", path));

	for (size_t i = 0; i < found.count; i++)
		departures_add(departures, "%s: %s", path_name(path), found.each[i]);
	departures_free(&found);
	buffer_free(&file);
	return ok;
}

bool cscas_read_file(const char *path, struct buffer *cscas, struct error *error)
{
	return cscas_read_file_noting(path, cscas, NULL, error);
}

bool inspection_read_defects(struct inspection *inspection, const char *path, const char *csca_path,
			     struct buffer *list, struct error *error)
{
	struct buffer csca = { 0 };
	bool ok = file_read(csca_path, CSCA_LIST_LIMIT, &csca, error) &&
		  (csca.size > 0 || error_set(error, "%s: the file is empty", csca_path)) &&
		  file_read(path, LIST_SIZE_LIMIT, list, error);

	if (ok)
		encoding_unwrap(list);
	ok = ok && (defects_open_list(buffer_view(list), buffer_view(&csca), &inspection->defects,
				      error) ||
		    error_locate(error, "%s", path));
	buffer_free(&csca);
	return ok;
}

static bool keep(const char *folder, const char *name, struct view content, struct error *error)
{
	return content.size == 0 ||
	       file_write_below(folder, "inputs", name, content, WRITE_ATOMIC, error);
}

static bool keep_centre(const struct control_centre *centre, const char *url, const char *folder,
			struct error *error)
{
	json_t *kept = json_pack("{si so sb}", "format", 1, "url", json_text(url), "irreversible",
				 centre->may_change_chip);
	struct buffer text = { 0 };

	json_encode(kept, JSON_INDENT(1), &text);
	bool ok = keep(folder, KEPT_CENTRE, buffer_view(&text), error);
	buffer_free(&text);
	json_decref(kept);
	return ok;
}

/* The lists themselves are not kept, so a replay could not find these again. */
static bool keep_departures(const struct departures *departures, const char *folder,
			    struct error *error)
{
	json_t *list = json_array();
	json_t *kept = json_pack("{si so}", "format", 1, "findings", list);
	struct buffer text = { 0 };

	for (size_t i = 0; i < departures->count; i++)
		json_append(list, json_pack("{so}", "text", json_text(departures->each[i])));
	if (departures->count > 0)
		json_encode(kept, JSON_INDENT(1), &text);
	bool ok = keep(folder, KEPT_CSCA_DEPARTURES, buffer_view(&text), error);
	buffer_free(&text);
	json_decref(kept);
	return ok;
}

static bool keep_certificates(const struct certset *set, const char *folder, struct error *error)
{
	for (size_t i = 0; i < set->recipes.count; i++) {
		const struct set_certificate *each = &set->certificates[i];

		if (each->parsed &&
		    !file_write_below(folder, "inputs/certificates",
				      certset_file(each->recipe).text, buffer_view(&each->file),
				      WRITE_ATOMIC, error))
			return false;
	}
	return true;
}

/* The zone, or else "NUMBER,BIRTH,EXPIRY", or else ",,,CAN". */
static bool keep_password(const struct ics *ics, const char *run_folder, struct error *error)
{
	struct label text = label_format("%s", ics->mrz.text);

	if (!*ics->mrz.information) {
		text = label_format(",,,%s", ics->can.text);
	} else if (!*text.text) {
		struct password_fields fields = passwords_fields(&ics->mrz);

		text = label_format("%s,%s,%s", fields.number.text, fields.birth.text,
				    fields.expiry.text);
		memory_wipe(&fields, sizeof(fields));
	}
	bool ok = keep(run_folder, KEPT_MRZ, view_of_text(text.text), error);
	memory_wipe(&text, sizeof(text));
	return ok;
}

static bool parse_kept_password(char *text, struct ics *ics, struct error *error)
{
	struct typed_passwords typed = { 0 };
	const char **fields[] = { &typed.number, &typed.birth, &typed.expiry, &typed.can };

	if (!strchr(text, ','))
		return mrz_parse(text, &ics->mrz, error);
	for (size_t i = 0; text && i < COUNT_OF(fields); i++) {
		const char *field = text_cut(&text, ",");

		*fields[i] = *field ? field : NULL;
	}
	return passwords_parse(&typed, ics, error);
}

bool inspection_keep_inputs(const struct inspection *inspection, struct view defect_list,
			    const char *centre_url, const char *run_folder, struct error *error)
{
	return keep_password(inspection->ics, run_folder, error) &&
	       keep(run_folder, KEPT_CSCAS, buffer_view(&inspection->cscas), error) &&
	       keep_departures(&inspection->csca_departures, run_folder, error) &&
	       keep(run_folder, KEPT_DEFECTS, defect_list, error) &&
	       (!centre_url || keep_centre(&inspection->centre, centre_url, run_folder, error)) &&
	       (!inspection->set || keep_certificates(inspection->set, run_folder, error));
}

static bool load_kept_departures(const char *inputs, struct departures *departures,
				 struct error *error)
{
	if (!path_exists(inputs, KEPT_CSCA_DEPARTURES))
		return true;
	json_t *kept = json_open(inputs, KEPT_CSCA_DEPARTURES, 1, error);
	const json_t *list = json_object_get(kept, "findings");
	bool ok = kept != NULL;

	for (size_t i = 0; i < json_array_size(list); i++)
		departures_add(departures, "%s", json_get_words(json_array_get(list, i), "text"));
	json_decref(kept);
	return ok;
}

static bool load_kept_defects(const char *inputs, struct inspection *inspection,
			      struct error *error)
{
	struct buffer file = { 0 };
	bool ok = !path_exists(inputs, KEPT_DEFECTS) ||
		  (file_read_in(inputs, KEPT_DEFECTS, LIST_SIZE_LIMIT, &file, error) &&
		   defects_open_list(buffer_view(&file), NO_BYTES, &inspection->defects, error));

	buffer_free(&file);
	return ok;
}

static bool load_kept_centre(const char *inputs, struct replay *replay,
			     struct inspection *inspection, struct error *error)
{
	if (!path_exists(inputs, KEPT_CENTRE))
		return true;
	inspection->replay = replay;
	json_t *kept = json_open(inputs, KEPT_CENTRE, 1, error);
	if (!kept)
		return false;
	inspection->centre = control_centre_of_replay(replay);
	inspection->centre.may_change_chip = json_is_true(json_object_get(kept, "irreversible"));
	json_decref(kept);
	return true;
}

bool inspection_load_kept(const char *inputs, struct replay *replay, struct inspection *inspection,
			  struct error *error)
{
	const size_t mrz_limit = 1024;
	struct buffer text = { 0 };
	bool ok = file_read_in(inputs, KEPT_MRZ, mrz_limit, &text, error);

	buffer_put_byte(&text, 0);
	ok = ok && (parse_kept_password((char *)text.at, inspection->ics, error) ||
		    error_locate(error, "%s/%s", inputs, KEPT_MRZ));
	buffer_free(&text);
	return ok && load_kept_defects(inputs, inspection, error) &&
	       load_kept_departures(inputs, &inspection->csca_departures, error) &&
	       load_kept_centre(inputs, replay, inspection, error) &&
	       (!path_exists(inputs, KEPT_CSCAS) ||
		file_read_in(inputs, KEPT_CSCAS, CSCA_LIST_LIMIT, &inspection->cscas, error));
}
