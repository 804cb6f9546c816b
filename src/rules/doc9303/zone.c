#include "rules/doc9303/zone.h"

struct zone zone_of(struct view dg1)
{
	struct view text = NO_BYTES;

	tlv_find(outer_value(dg1), TAG_ZONE, &text);
	return (struct zone){ mrz_layout_of(text.size), text };
}

struct view zone_field(const struct zone *zone, struct mrz_span span)
{
	return view_slice(zone->text, span.start, span.size);
}
