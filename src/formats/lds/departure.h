/* Encodings that issued passports have, that their standards forbid, and that a reader gets past.
 */
#ifndef FORMATS_LDS_DEPARTURE_H
#define FORMATS_LDS_DEPARTURE_H

#include "base/text.h"
#include "formats/lds/lds.h"

/* Describes the first in a file, with its offset and the rule that it breaks. */
bool departure_find(enum lds_file file, struct view content, struct label *description);

#endif
