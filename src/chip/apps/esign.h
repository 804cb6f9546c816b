/* What a signature card has beyond a passport: passwords with counters, and the eSign application.
 */
#ifndef CHIP_APPS_ESIGN_H
#define CHIP_APPS_ESIGN_H

#include "chip/os/command.h"
#include "chip/os/state.h"

enum {
	EID_PIN_TRIES = 3
};

void card_free(struct card *card);

/* The card's own file in a chip folder. */
bool card_save(const struct card *card, const struct card_memory *memory, const char *folder,
	       struct error *error);
bool card_load(struct card *card, const char *folder, struct error *error);

/*
 * Makes `next` durable and then the card's memory, and returns `status` if that works. It takes
 * over a new key, and wipes `next`.
 */
enum status card_commit(struct chip *chip, struct card_memory *next, enum status status);

enum status esign_select(struct chip *chip, const struct request *request);
enum status esign_verify(struct chip *chip, const struct request *request);
enum status esign_change_reference_data(struct chip *chip, const struct request *request);
enum status esign_reset_retry_counter(struct chip *chip, const struct request *request);
enum status esign_terminate(struct chip *chip, const struct request *request);
enum status esign_generate_key(struct chip *chip, const struct request *request);
enum status esign_sign(struct chip *chip, const struct request *request);

#endif
