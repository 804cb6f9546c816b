#include "runner/read/input_files.h"

#include "base/encoding.h"
#include "base/file.h"
#include "formats/lists/signed_list.h"
#include "formats/x509/csca.h"
#include "runner/read/defects.h"
#include "runner/read/inspection.h"

bool cscas_read_file(const char *path, struct buffer *cscas, struct error *error)
{
	struct buffer file = { 0 };
	bool ok =
		file_read(path, CSCA_LIST_LIMIT, &file, error) &&
		(csca_collect(buffer_view(&file), cscas, error) || error_locate(error, "%s", path));

	buffer_free(&file);
	return ok;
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

bool inspection_keep_inputs(const struct inspection *inspection, struct view defect_list,
			    const char *centre_url, const char *run_folder, struct error *error)
{
	return keep(run_folder, KEPT_MRZ, view_of_text(inspection->ics->mrz.text), error) &&
	       keep(run_folder, KEPT_CSCAS, buffer_view(&inspection->cscas), error) &&
	       keep(run_folder, KEPT_DEFECTS, defect_list, error) &&
	       (!centre_url || keep_centre(&inspection->centre, centre_url, run_folder, error)) &&
	       (!inspection->set || keep_certificates(inspection->set, run_folder, error));
}
