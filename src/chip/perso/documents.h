/* The files of a specimen: sound in structure, with synthetic bytes where images would be. */
#ifndef CHIP_PERSO_DOCUMENTS_H
#define CHIP_PERSO_DOCUMENTS_H

#include "crypto/key.h"
#include "formats/lds/lds.h"

/* DG2, DG3 or DG4, with records of `record_size` bytes that claim `excess` more. */
void documents_put_biometrics(enum lds_file file, size_t record_size, size_t excess,
			      struct buffer *out);

void documents_put_atr_info(bool extended_length, struct buffer *out);

/* EF.COM and EF.SOD, for the data groups that are not empty. The signer is a throwaway. */
void documents_put_common(const struct view files[FILE_COUNT], struct buffer *out);
void documents_put_sod(const struct view files[FILE_COUNT], bool indefinite, struct buffer *out);

void documents_put_card_security(struct view security_infos, struct buffer *out);

#endif
