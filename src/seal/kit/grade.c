#include "seal/kit/grade.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/file_system.h"
#include "seal/kit/kit.h"
#include "seal/kit/verifier.h"
#include "seal/rules/grading.h"

struct answer *answers_new(void)
{
	return memory_alloc(variant_count(), sizeof(struct answer));
}

void answers_free(struct answer *answers)
{
	for (size_t i = 0; i < variant_count(); i++)
		free(answers[i].reason);
	free(answers);
}

bool grade_ask(const struct kit *kit, const struct verifier *verifier, struct answer *answers,
	       struct error *error)
{
	/* Absolute, so that it is no option and survives a change of folder. */
	char *folder = path_resolve(kit->folder);
	bool ok = true;

	if (!folder)
		return error_set(error, "%s: %s", kit->folder, strerror(errno));
	for (size_t i = 0; ok && variant_at(i); i++) {
		char *path = path_join(folder, kit_image_name(variant_at(i)).text);

		ok = !kit_has(kit, variant_at(i)) ||
		     verifier_ask(verifier, path, &answers[i], error);
		free(path);
	}
	free(folder);
	return ok;
}

void grade_answers(const struct kit *kit, const struct answer *answers, struct results *results)
{
	for (size_t i = 0; variant_at(i); i++) {
		const struct variant *variant = variant_at(i);
		struct case_result *result = results_add_case(results, &variant->info);

		if (!variant_applies(variant, kit->profile)) {
			case_conclude(result, VERDICT_NOT_APPLICABLE, "the verifier reads only %s",
				      kit->profile == VERIFIER_ETD ? "ETDs" : "visas");
			continue;
		}
		if (variant->is_ours && answers[i].kind == ANSWER_NONE &&
		    !answers[i].is_asked_for) {
			case_conclude(result, VERDICT_NOT_RUN,
				      "the kit or its form is older than this case; 'seal make' "
				      "makes a new one");
			continue;
		}
		grade_answer(variant, kit->as_printed, &answers[i], result);
		if (result->verdict == VERDICT_PASS && answers[i].kind == ANSWER_REJECT)
			grade_control(variant, answers, result);
		if (variant_defect(variant, kit->as_printed).part !=
		    variant_defect(variant, true).part)
			results_add_deviation(results, "%s: %s", variant->info.id,
					      variant->info.reading);
	}
}
