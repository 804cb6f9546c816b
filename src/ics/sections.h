/* The parts of a statement that are read in a file of their own. */
#ifndef ICS_SECTIONS_H
#define ICS_SECTIONS_H

#include "ics/ics.h"

static inline void ics_declare(struct ics *ics, enum feature feature, bool supported)
{
	ics->features.has[feature] |= supported;
}

struct sample_row;

/* Changes the document and its source, before they are read. */
bool ics_fill_in(struct xml_file *file, const struct sample_row *row, struct error *error);

/* Each takes NULL for an element that is absent. */
bool ics_read_passwords(const xmlNode *element, struct ics *ics, struct error *error);
bool ics_read_access(const xmlNode *element, struct ics *ics, struct error *error);
bool ics_read_chip_authentication(const xmlNode *element, struct ics *ics, struct error *error);
bool ics_read_terminal_authentication(const xmlNode *element, struct ics *ics, struct error *error);
bool ics_read_active_authentication(const xmlNode *element, struct ics *ics, struct error *error);

bool ics_read_files(const xmlNode *element, struct ics *ics, struct error *error);

bool ics_read_algorithm(const xmlNode *element, struct algorithm *algorithm, struct error *error);
bool ics_read_ta_algorithm(const xmlNode *element, struct algorithm *algorithm,
			   struct error *error);
bool ics_check_pss_size(const xmlNode *element, const struct algorithm *algorithm,
			struct error *error);

bool ics_read_csca(const xmlNode *element, struct ics *ics, struct error *error);

/* A signature card's statement, but for its sample. */
bool ics_read_esign(const xmlNode *root, struct ics *ics, struct error *error);
bool ics_read_secrets(const xmlNode *element, struct ics *ics, struct error *error);

#endif
