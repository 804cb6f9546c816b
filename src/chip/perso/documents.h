/* The files of a specimen that describe the chip, or list and sign its other files. */
#ifndef CHIP_PERSO_DOCUMENTS_H
#define CHIP_PERSO_DOCUMENTS_H

#include "formats/lds/lds.h"

struct lds_content {
	const char *mrz;
	bool is_version_1_8;            /* or else 1.7 */
	struct view groups[FILE_COUNT]; /* empty for a data group that is absent */
};

/* Each `out` must be empty. */
void documents_put_atr_info(bool extended_length, struct buffer *out);
void documents_put_common(const struct lds_content *lds, struct buffer *out);
void documents_put_sod(const struct lds_content *lds, bool indefinite, struct buffer *out);
void documents_put_card_security(const char *mrz, struct view security_infos, struct buffer *out);

/* Whether an EF.COM is of version 1.8. */
bool documents_is_version_1_8(struct view common);

#endif
