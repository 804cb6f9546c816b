/* Encodings that the standards forbid, but that issued passports have and a reader gets past. */
#ifndef FORMATS_LDS_ENCODING_FLAW_H
#define FORMATS_LDS_ENCODING_FLAW_H

#include "base/text.h"
#include "formats/lds/lds.h"

/* Describes the first in a file, with its offset and the rule that it breaks. */
bool encoding_flaw_find(enum lds_file file, struct view content, struct label *description);

#endif
