#include "runner/engine/changes.h"

#include "base/memory.h"

/*
 * The engine's revision is the number of these rows, and 0.2.0 has revision 0. Run folders record
 * it, so add rows at the end and never remove one. doc/development.md says when to add one.
 */
static const struct engine_change changes[] = {
	{ .cases = NO_CASE,
	  .kind = OTHER_WORDS,
	  .why = "the note on a resumed run has plainer words" },
};

const struct engine_change *engine_change_after(size_t revision)
{
	return revision < COUNT_OF(changes) ? &changes[revision] : NULL;
}
