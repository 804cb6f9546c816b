#include "runner/engine/recorded_order.h"

#include <string.h>

#include "link/replay.h"

/* The entries in between keep their order. */
static void move_up(struct catalogue *catalogue, struct decision *decisions, size_t from, size_t to)
{
	const struct entry entry = catalogue->entries[from];
	const struct decision decision = decisions[from];

	memmove(&catalogue->entries[to + 1], &catalogue->entries[to], (from - to) * sizeof(entry));
	memmove(&decisions[to + 1], &decisions[to], (from - to) * sizeof(decision));
	catalogue->entries[to] = entry;
	decisions[to] = decision;
}

void recorded_order_apply(const char *folder, struct catalogue *catalogue,
			  struct decision *decisions)
{
	struct replay lines;
	struct error ignored; /* the replay itself reports it */
	size_t placed = 0;

	replay_open(&lines, folder, &ignored);
	for (json_t *event = replay_take(&lines, NULL); event; event = replay_take(&lines, NULL)) {
		const char *id = trace_place_of(event).case_id;
		bool is_latest =
			placed > 0 && text_equal(catalogue->entries[placed - 1].info->id, id);
		const struct entry *entry = is_latest ? NULL : catalogue_entry(catalogue, id);

		if (entry && entry >= &catalogue->entries[placed])
			move_up(catalogue, decisions, (size_t)(entry - catalogue->entries),
				placed++);
		json_decref(event);
	}
	replay_close(&lines);
	catalogue_link_prerequisites(catalogue);
}
