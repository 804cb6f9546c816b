/* The chip's end of PACE. */
#ifndef CHIP_PROTOCOLS_PACE_H
#define CHIP_PROTOCOLS_PACE_H

#include "chip/os/session.h"

struct personalisation;

/* The PACEInfo that the data of MSE:Set AT singles out, or else the status that refuses it. */
enum status chip_find_pace_info(struct chip *chip, struct view data, const struct pace_info **info);
void chip_start_pace(struct chip *chip, const struct pace_info *info,
		     const struct password *password, struct confinement requested);

/* The key that the chip authentication mapping uses with this PACEInfo, or NULL. */
const struct agreement_key *chip_mapping_key(const struct personalisation *data,
					     const struct pace_info *info);

enum status chip_select_pace(struct chip *chip, const struct request *request);
enum status chip_continue_pace(struct chip *chip, const struct request *request);

/* Whether GENERAL AUTHENTICATE belongs to PACE. */
bool chip_is_in_pace(const struct chip *chip, const struct apdu *apdu);

/* For EAC 2: with CAN, PIN or PUK, and a CHAT. */
enum status chip_select_pace2(struct chip *chip, const struct request *request);
enum status chip_continue_pace2(struct chip *chip, const struct request *request);

#endif
