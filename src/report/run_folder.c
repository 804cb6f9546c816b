#include "report/run_folder.h"

#include <errno.h>
#include <stdlib.h>

#include "base/date.h"
#include "base/system/file_system.h"
#include "report/certifier/pdf.h"
#include "report/export/junit.h"
#include "report/html/html.h"
#include "report/results_json.h"
#include "report/traffic.h"

/* Two runs in the same second get a folder each. */
static char *claim_dated_folder(void)
{
	const unsigned most = 100;
	struct label name = label_format("emrtdtest-run-%s", clock_local_label().text);
	struct label path = name;

	for (unsigned number = 2; !folder_add(path.text) && errno == EEXIST && number < most;
	     number++)
		path = label_format("%s-%u", name.text, number);
	return text_copy(path.text);
}

char *run_folder_create(const char *wanted, struct error *error)
{
	char *path = wanted ? text_copy(wanted) : claim_dated_folder();

	if (folder_create(path, error))
		return path;
	if (!wanted)
		error_set(error, "%s; name a folder that can be written with --out DIR",
			  error->text);
	free(path);
	return NULL;
}

static bool save(const char *folder, const char *subfolder, const char *name,
		 const struct buffer *content, struct error *error)
{
	return file_write_below(folder, subfolder, name, buffer_view(content), WRITE_ATOMIC, error);
}

bool run_folder_keep(const char *folder, const char *name, struct view content, struct error *error)
{
	const char *base = path_name(name);
	char *path = text_format("%s/%.*s", folder, (int)(base - name), name);

	folder_add(path); /* a failure shows when the file is written */
	bool ok = file_write(path, base, content, WRITE_ATOMIC, error);
	free(path);
	return ok;
}

bool run_folder_save_suites(const char *folder, const struct catalogue *catalogue,
			    struct error *error)
{
	bool ok = true;

	for (size_t i = 0; ok && i < catalogue->plans.count; i++) {
		const struct plan *plan = &catalogue->plans.each[i];

		ok = save(folder, "inputs/plans", label_format("%s.xml", plan->name).text,
			  &plan->file.source, error);
	}
	for (size_t i = 0; ok && i < catalogue->suite_count; i++) {
		const struct xml_file *file = &catalogue->suites[i].file;

		ok = save(folder, "inputs/suites", path_name(file->path), &file->source, error);
	}
	return ok;
}

bool run_folder_save_inputs(const char *folder, const struct ics *ics,
			    const struct catalogue *catalogue, const struct certset *set,
			    struct error *error)
{
	bool ok = save(folder, "inputs", "ics.xml", &ics->file.source, error) &&
		  (ics->csca.size == 0 || save(folder, "inputs", "csca.cer", &ics->csca, error)) &&
		  run_folder_save_suites(folder, catalogue, error);

	for (size_t i = 0; ok && set && i < set->recipes.count; i++) {
		const struct set_certificate *certificate = &set->certificates[i];

		if (certificate->parsed)
			ok = save(folder, "inputs/certificates",
				  certset_file(certificate->recipe).text, &certificate->file,
				  error);
	}
	return ok;
}

bool run_folder_save_file(const char *folder, enum lds_file file, const struct buffer *content,
			  struct error *error)
{
	return save(folder, "files", lds_file_info(file)->saved_as, content, error);
}

void reporting_free(struct reporting *reporting)
{
	json_decref(reporting->particulars);
	signer_free(reporting->signer);
	*reporting = (struct reporting){ 0 };
}

void reporting_number_sample(struct reporting *reporting, size_t number)
{
	const char *given = json_get_text(reporting->particulars, "id");

	if (!given)
		return;
	char *id = text_format("%s-%zu", given, number);
	json_put(reporting->particulars, "id", json_text(id));
	free(id);
}

static bool write_report(const char *folder, const char *name,
			 void (*print)(FILE *out, const struct run_record *record),
			 const struct run_record *record, struct manifest *files,
			 struct error *error)
{
	struct draft draft;

	if (!draft_open(&draft, folder, name, error))
		return false;
	print(draft.out, record);
	return draft_commit(&draft, WRITE_DURABLE, error) &&
	       manifest_add(files, folder, name, error);
}

/* A PDF that cannot be printed must not cost the folder its manifest. */
static bool write_pdf_and_manifest(const char *folder, const json_t *facts, struct manifest *files,
				   const struct signer *signer, struct error *error)
{
	bool is_printed =
		!json_is_true(json_object_get(json_object_get(facts, "report"), "pdf")) ||
		(pdf_print(folder, error) && manifest_add(files, folder, PDF_FILE, error));

	return manifest_save(files, folder, signer, error) && is_printed;
}

bool run_folder_finish_with(const char *folder, const struct results *results, const json_t *facts,
			    const struct traffic *known, const struct signer *signer,
			    struct error *error)
{
	bool keeps_biometrics = record_keeps_biometrics(facts);
	bool is_known = known && known->keeps_biometrics == keeps_biometrics;
	struct traffic loaded = { 0 };
	struct manifest files = { 0 };
	struct manifest shown = { 0 };
	const struct run_record record = { results, facts, is_known ? known : &loaded, &shown };

	manifest_withdraw(folder);
	bool ok = results_save(folder, results, facts, WRITE_DURABLE, error) &&
		  (is_known || traffic_load_with(folder, keeps_biometrics, &loaded, error)) &&
		  manifest_scan(folder, &files, error);
	shown = manifest_outside_runs(&files);
	ok = ok && write_report(folder, HTML_FILE, html_print, &record, &files, error) &&
	     write_report(folder, JUNIT_FILE, junit_print, &record, &files, error) &&
	     write_pdf_and_manifest(folder, facts, &files, signer, error);
	manifest_free(&shown);
	manifest_free(&files);
	traffic_free(&loaded);
	return ok;
}

bool run_folder_finish(const char *folder, const struct results *results, const json_t *facts,
		       const struct signer *signer, struct error *error)
{
	return run_folder_finish_with(folder, results, facts, NULL, signer, error);
}
