/* The machine readable zone in DG1. */
#ifndef RULES_DOC9303_ZONE_H
#define RULES_DOC9303_ZONE_H

#include "formats/lds/mrz_layout.h"
#include "rules/doc9303/checks.h"

enum {
	TAG_ZONE = 0x5F1F
};

struct zone {
	const struct mrz_layout *layout; /* NULL if the file has no zone of a known size */
	struct view text;
};

struct zone zone_of(struct view dg1);
struct view zone_field(const struct zone *zone, struct mrz_span span);

#endif
