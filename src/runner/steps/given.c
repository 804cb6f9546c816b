#include "runner/steps/given.h"

#include "base/memory.h"
#include "runner/steps/step_type.h"

#define READ_TRUST_POINTS "read-trust-points"

static const void *arguments_of(const struct step_list *given, const char *name)
{
	const struct step *step = step_list_find(given, name);

	return step ? step->arguments : NULL;
}

const struct opening *given_opening(const struct step_list *given)
{
	return arguments_of(given, "open");
}

const struct gap *given_gap(const struct step_list *given)
{
	return arguments_of(given, "gap");
}

struct card_demand given_card_demand(const struct step_list *given)
{
	const struct card_demand *demand = arguments_of(given, "card");

	return demand ? *demand : (struct card_demand){ DEMAND_NOTHING, DEMAND_NOTHING };
}

const char *given_primary(const struct step_list *given)
{
	const struct step *step = step_list_find(given, READ_TRUST_POINTS);

	return step ? step->inputs.certificates[0] : NULL;
}

struct step_list given_with_primary(const struct step_list *given, const char *primary,
				    bool must_read)
{
	const struct step reading = { .type = step_type_find(READ_TRUST_POINTS, true),
				      .inputs.certificates = { primary } };
	struct step_list copy = { memory_alloc(given->count + 1, sizeof(reading)), 0 };
	bool is_due = must_read && !step_list_find(given, READ_TRUST_POINTS);

	for (size_t i = 0; i < given->count; i++) {
		const struct step *step = &given->each[i];

		/* A procedure may name the trust points. */
		if (is_due && step->inputs.procedure_id) {
			copy.each[copy.count++] = reading;
			is_due = false;
		}
		copy.each[copy.count++] = step->type == reading.type ? reading : *step;
	}
	if (is_due)
		copy.each[copy.count++] = reading;
	return copy;
}
