/* What the parts of a description share. `entry` is the object of one file. */
#ifndef REPORT_SHOW_FIELDS_H
#define REPORT_SHOW_FIELDS_H

#include <jansson.h>

#include "base/text.h"
#include "base/tlv.h"
#include "formats/lds/lds.h"

struct described_file {
	enum lds_file file;
	struct view content;
	struct view value;          /* inside its template, as far as that goes */
	const struct buffer *files; /* all of the sample */
	json_t *entry;
};

void field_add(const struct described_file *file, const char *name, const char *format, ...)
	PRINTF_LIKE(3);

/* Text from the chip, which is cleaned, and cut at a limit. */
void field_add_text(const struct described_file *file, const char *name, struct view text);

/* Keeps the first, since later ones follow from it. */
void problem_add(const struct described_file *file, const char *format, ...) PRINTF_LIKE(2);

/* Takes the next object, even one that is cut short, and notes any damage as a problem. */
bool take_object(const struct described_file *file, struct view *list, struct tlv *object);

/* personal.c */
void describe_zone(const struct described_file *file);
void describe_details(const struct described_file *file); /* EF.COM, DG11 and DG12 */

/* security_infos.c */
void describe_security_infos(const struct described_file *file);
void describe_info_list(const struct described_file *file, struct view list);

/* signed_files.c */
struct label signature_label(struct view oid);
void describe_sod(const struct described_file *file);
void describe_card_security(const struct described_file *file);
void describe_aa_key(const struct described_file *file);

#endif
