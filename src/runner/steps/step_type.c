#include "runner/steps/step_type.h"

#include "base/memory.h"

/* It defines tables[]. */
#include "step_tables.inc"

const struct step_type *step_type_at(size_t index)
{
	for (size_t i = 0; i < COUNT_OF(tables); i++) {
		for (const struct step_type *type = tables[i]; type->name; type++) {
			if (index-- == 0)
				return type;
		}
	}
	return NULL;
}

const struct step_type *step_type_find(const char *name, bool is_precondition)
{
	for (size_t i = 0; i < COUNT_OF(tables); i++) {
		for (const struct step_type *type = tables[i]; type->name; type++) {
			if (text_equal(type->name, name) &&
			    (type->establish != NULL) == is_precondition)
				return type;
		}
	}
	return NULL;
}
