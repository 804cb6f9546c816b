#include "runner/steps/step.h"

#include <stdlib.h>

#include "base/memory.h"
#include "certset/certset.h"
#include "formats/iso7816/status.h"
#include "runner/steps/step_type.h"

static void free_own_parts(struct step *step)
{
	expectation_free(&step->expectation);
	edit_list_free(&step->edits);
	free(step->edit_words);
	free(step->arguments);
}

void step_list_free(struct step_list *list)
{
	for (size_t i = 0; i < list->count; i++) {
		struct step_list *session = &list->each[i].session;

		for (size_t j = 0; j < session->count; j++)
			free_own_parts(&session->each[j]);
		free(session->each);
		free_own_parts(&list->each[i]);
	}
	free(list->each);
	*list = (struct step_list){ 0 };
}

const struct step *step_list_find(const struct step_list *list, const char *name)
{
	for (size_t i = 0; i < list->count; i++) {
		if (text_equal(list->each[i].type->name, name))
			return &list->each[i];
	}
	return NULL;
}

void *step_add_arguments(struct step *step, size_t size)
{
	step->arguments = memory_alloc(1, size);
	return step->arguments;
}

void step_add_words(struct step *step, const char *words)
{
	char *before = step->edit_words;

	step->edit_words = text_format("%s%s", before ? before : "", words);
	free(before);
}

void step_add_edit(struct step *step, struct apdu_edit edit, const char *words)
{
	edit_list_add(&step->edits, edit);
	if (words)
		step_add_words(step, words);
}

enum chip_effect step_effect(const struct step *step, const struct certset *set)
{
	const struct step_type *type = step->type;
	enum chip_effect effect = type->effect_of ? type->effect_of(step, set) : type->effect;

	if (effect < CHIP_EFFECT_UNKNOWN && step->is_edited)
		return CHIP_EFFECT_UNKNOWN;
	return effect;
}

const struct set_certificate *step_certificate(const struct step *step, const struct certset *set)
{
	if (!set || !step->type->sends_certificate)
		return NULL;
	return certset_certificate(set, step->inputs.certificates[0]);
}

bool step_allows_success(const struct step *step)
{
	for (size_t i = 0; i < step->expectation.status_count; i++) {
		if (step->expectation.statuses[i] == SW_OK)
			return true;
	}
	return false;
}
