#include "report/final/final_report.h"

#include <stdlib.h>
#include <string.h>

#include "base/date.h"
#include "base/system/file_system.h"
#include "report/audit/verification.h"
#include "report/final/final_facts.h"
#include "report/final/review.h"
#include "report/record.h"
#include "report/results_json.h"
#include "report/run_group.h"

static bool add_run(struct final_report *report, const char *folder, struct error *error)
{
	struct audit audit;
	bool ok = audit_perform(&audit, folder, NULL, error);
	const json_t *flaws = json_array_size(audit.problems) ? audit.problems : audit.unchecked;

	if (ok && json_array_size(flaws) > 0)
		ok = error_set(error, "%s does not verify, so it cannot be merged: %s", folder,
			       json_string_value(json_array_get(flaws, 0)));
	ok = ok && sources_add(&report->sources, folder, audit.corrections, error);
	audit_free(&audit);
	return ok;
}

bool final_report_add(struct final_report *report, const char *path, struct error *error)
{
	struct folder_list members = run_group_list(path);
	bool ok = members.count > 0 || add_run(report, path, error);

	for (size_t i = 0; ok && i < members.count; i++)
		ok = add_run(report, members.names[i], error);
	folder_list_free(&members);
	return ok;
}

static bool complete_particulars(const struct sources *sources, json_t *particulars,
				 struct error *error)
{
	const struct results today = { .started = clock_timestamp() };

	if (!json_object_get(particulars, "id"))
		json_put(particulars, "id", json_text(report_make_id(&today).text));
	for (size_t i = sources->count; i-- > 0;) {
		const json_t *earlier = json_object_get(sources->runs[i]->stored.facts, "report");

		if (text_equal(json_get_text(earlier, "id"), json_get_text(particulars, "id")))
			return error_set(error,
					 "the report of %s has the id \"%s\" already; give the "
					 "final report its own",
					 sources->runs[i]->folder, json_get_text(earlier, "id"));
		if (!json_object_get(particulars, "laboratory")) {
			json_object_set(particulars, "laboratory",
					json_object_get(earlier, "laboratory"));
			json_object_set(particulars, "lab", json_object_get(earlier, "lab"));
		}
		if (!json_object_get(particulars, "customer"))
			json_object_set(particulars, "customer",
					json_object_get(earlier, "customer"));
	}
	return true;
}

bool final_report_merge(struct final_report *report, const char *review, json_t *particulars,
			struct error *error)
{
	if (!sources_settle(&report->sources, error) ||
	    !complete_particulars(&report->sources, particulars, error))
		return false;
	merge_cases(&report->merge, &report->sources);
	json_t *notes = json_array();
	bool ok = !review ||
		  review_load(review, &report->merge.results, notes, &report->review, error);
	if (ok)
		report->facts = final_facts(&report->merge, notes, particulars);
	json_decref(notes);
	return ok;
}

static void write_piece(void *out, struct view piece)
{
	fwrite(piece.at, 1, piece.size, out);
}

static bool copy_file(const char *from, const char *to, const char *name, struct error *error)
{
	char *source = path_join(from, name);
	char *folder = text_format("%s/%.*s", to, (int)(path_name(name) - name), name);
	struct draft draft;
	bool ok = (path_is_taken(folder) || folder_create(folder, error)) &&
		  draft_open(&draft, folder, path_name(name), error);

	if (ok) {
		bool is_read = file_read_pieces(source, write_piece, draft.out, error);

		ok = draft_commit(&draft, WRITE_ATOMIC, error) && is_read;
	}
	free(folder);
	free(source);
	return ok;
}

/* The copy is checked, since the run may have been resumed after its verification. */
static bool check_copy(const struct source_run *run, const char *copy, struct error *error)
{
	struct manifest_check check;
	struct manifest own = { 0 };
	bool ok = manifest_check(copy, NULL, &check, error) &&
		  manifest_add(&own, copy, MANIFEST_FILE, error) &&
		  ((check.problem_count == 0 &&
		    text_equal(own.entries[0].digest, run->digest.text)) ||
		   error_set(error, "%s has changed while it was merged", run->folder));

	manifest_free(&own);
	manifest_check_free(&check);
	return ok;
}

static bool copy_run(const struct source_run *run, const char *folder, struct error *error)
{
	char *copy = path_join(folder, run->name.text);
	struct manifest files = { 0 };
	bool ok = manifest_scan(run->folder, &files, error) &&
		  copy_file(run->folder, copy, MANIFEST_FILE, error) &&
		  (!path_exists(run->folder, SIGNATURE_FILE) ||
		   copy_file(run->folder, copy, SIGNATURE_FILE, error));

	for (size_t i = 0; ok && i < files.count; i++)
		ok = copy_file(run->folder, copy, files.entries[i].name, error);
	ok = ok && check_copy(run, copy, error);
	manifest_free(&files);
	free(copy);
	return ok;
}

bool final_report_save(const struct final_report *report, const char *folder,
		       const struct signer *signer, struct error *error)
{
	const struct sources *sources = &report->sources;
	struct traffic traffic = { 0 };

	for (size_t i = 0; i < sources->count; i++) {
		if (path_lies_within(folder, sources->runs[i]->folder))
			return error_set(error,
					 "%s lies in the run folder %s, which must stay as its "
					 "manifest says",
					 folder, sources->runs[i]->folder);
	}
	bool ok = folder_create(folder, error) &&
		  (report->review.size == 0 ||
		   run_folder_keep(folder, KEPT_REVIEW, buffer_view(&report->review), error));
	for (size_t i = 0; ok && i < sources->count; i++)
		ok = copy_run(sources->runs[i], folder, error);
	ok = ok &&
	     merge_traffic(&report->merge, record_keeps_biometrics(report->facts), &traffic,
			   error) &&
	     run_folder_finish_with(folder, &report->merge.results, report->facts, &traffic, signer,
				    error);
	traffic_free(&traffic);
	return ok;
}

void final_report_free(struct final_report *report)
{
	buffer_free(&report->review);
	json_decref(report->facts);
	merge_free(&report->merge);
	sources_free(&report->sources);
}
