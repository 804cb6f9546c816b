#include "report/conclusion.h"

#include "report/results_json.h"

static bool keep_files(const char *folder, const struct conclusion *conclusion, struct error *error)
{
	bool ok = conclusion->folder_exists || folder_create(folder, error);

	for (size_t i = 0; ok && i < conclusion->file_count; i++)
		ok = run_folder_keep(folder, conclusion->files[i].name,
				     conclusion->files[i].content, error);
	return ok;
}

json_t *conclusion_save(const struct conclusion *conclusion, const char *folder,
			const struct reporting *reporting, struct error *error)
{
	const struct results *results = conclusion->results;
	json_t *facts = results_facts(results, NULL, NULL, reporting->particulars);

	if (!folder || (keep_files(folder, conclusion, error) &&
			run_folder_finish(folder, results, facts, reporting->signer, error)))
		return facts;
	json_decref(facts);
	return NULL;
}
