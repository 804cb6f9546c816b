/* The eSign application (TR-03117): its state and its commands. */
#ifndef CHIP_APPS_ESIGN_H
#define CHIP_APPS_ESIGN_H

#include "chip/os/application.h"
#include "formats/eac/esign.h"

#define ESIGN_VERIFY WITH_P1(INS_VERIFY, VERIFY_PIN)
#define ESIGN_SET_PIN WITH_P1(INS_CHANGE_REFERENCE_DATA, SET_PIN)
#define ESIGN_CHANGE_PIN WITH_P1(INS_CHANGE_REFERENCE_DATA, CHANGE_PIN)
#define ESIGN_UNBLOCK_PIN WITH_P1(INS_RESET_RETRY_COUNTER, UNBLOCK_PIN)
#define ESIGN_TERMINATE_PIN WITH_P1(INS_TERMINATE, TERMINATE_PIN)
#define ESIGN_TERMINATE_KEY WITH_P1P2(INS_TERMINATE, TERMINATE_KEY)
#define ESIGN_GENERATE_KEY WITH_P1P2(INS_GENERATE_KEY_PAIR, GENERATE_KEY)
#define ESIGN_SIGN WITH_P1P2(INS_SECURITY_OPERATION, COMPUTE_SIGNATURE)

/* What commands change for good. */
struct esign_memory {
	bool has_pin; /* only a fault keeps a PIN or key that the card no longer has */
	struct label pin;
	unsigned pin_tries;
	bool has_key;
	struct key *key;
};

struct esign_card {
	struct esign_profile profile;
	struct esign_memory memory;
	bool pin_verified;
};

extern const struct route esign_routes[];

/* NULL on a chip without the application. */
struct esign_card *esign_of(const struct chip *chip);

#endif
