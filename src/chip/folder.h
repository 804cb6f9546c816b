/* The layout of a chip folder, beside the LDS files under their usual names. */
#ifndef CHIP_FOLDER_H
#define CHIP_FOLDER_H

#define PERSONALISATION_FILE "chip.json"
#define TRUST_FILE "state.json"
#define AA_KEY_FILE "AA_KEY.pkcs8"

enum {
	CHIP_FORMAT = 1
};

#endif
