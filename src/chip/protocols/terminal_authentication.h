/* The chip's end of Terminal Authentication. */
#ifndef CHIP_PROTOCOLS_TERMINAL_AUTHENTICATION_H
#define CHIP_PROTOCOLS_TERMINAL_AUTHENTICATION_H

#include "chip/os/command.h"

struct known_key;

/* Version 1 comes after Chip Authentication, and version 2 after PACE with a CHAT. */
bool chip_takes_terminal_keys(const struct chip *chip);

/* The key that MSE:Set DST has chosen, or NULL. */
const struct known_key *chip_selected_issuer(struct chip *chip);

enum status chip_set_dst(struct chip *chip, const struct request *request);
enum status chip_verify_certificate(struct chip *chip, const struct request *request);
enum status chip_select_terminal_key(struct chip *chip, const struct request *request);
enum status chip_authenticate_terminal(struct chip *chip, const struct request *request);

/* Version 2. */
enum status chip_select_terminal_key2(struct chip *chip, const struct request *request);
enum status chip_authenticate_terminal2(struct chip *chip, const struct request *request);

#endif
