/* The layout of a chip folder, beside the files of the applications. */
#ifndef CHIP_PERSO_FOLDER_H
#define CHIP_PERSO_FOLDER_H

#include "base/json.h"
#include "crypto/signature.h"

#define PERSONALISATION_FILE "chip.json"
#define TRUST_FILE "state.json"

enum {
	CHIP_FORMAT = 1
};

json_t *folder_describe_algorithm(const struct algorithm *algorithm);
bool folder_read_algorithm(json_t *entry, struct algorithm *algorithm);

#endif
