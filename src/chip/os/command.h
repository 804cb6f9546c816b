/* The way from a command to its handler. */
#ifndef CHIP_OS_COMMAND_H
#define CHIP_OS_COMMAND_H

#include "formats/iso7816/apdu.h"
#include "formats/iso7816/status.h"

struct chip;

#define BIT(number) (1U << (number))

enum {
	CLA_PROPRIETARY = 0x80
};

/* A command without its protection. The handler appends to `reply` and returns the status. */
struct request {
	struct apdu apdu;
	size_t room; /* for the reply, within what the response APDU can carry */
	struct buffer *reply;
};

/* An instruction, and those bits of P1 and P2 that `mask` has. */
struct command_pattern {
	uint8_t ins;
	uint16_t p1p2;
	uint16_t mask;
};

/* clang-format off */
#define ANY_P1P2(ins) { (ins), 0, 0 }
#define WITH_P1(ins, p1p2) { (ins), (p1p2), 0xFF00 }
#define WITH_P1P2(ins, p1p2) { (ins), (p1p2), 0xFFFF }
/* clang-format on */

static inline bool command_matches(struct command_pattern pattern, uint8_t ins, uint16_t p1p2)
{
	return pattern.ins == ins && pattern.p1p2 == (p1p2 & pattern.mask);
}

enum protocol {
	PROTOCOL_NONE,
	PROTOCOL_BAC,
	PROTOCOL_PACE,
	PROTOCOL_AA,
	PROTOCOL_CA,
	PROTOCOL_TA
};

/* The first route of a table that fits is taken. A table ends with one that has no handler. */
struct route {
	struct command_pattern command;
	enum status (*handle)(struct chip *chip, const struct request *request);
	enum protocol protocol;
	bool (*only_if)(const struct chip *chip, const struct apdu *apdu); /* may be NULL */
};

/* What the chip is working on. All zero between commands. */
struct command_context {
	uint8_t ins;
	uint16_t p1p2;
	enum protocol protocol;
	bool in_application; /* the selected application offers the command */
	const char *file;
	unsigned issuer; /* the BIT() of a role, once it is known */
	unsigned holder;
	bool faulty_check_failed;
};

/* One whole command to one whole response, with its status word. */
void chip_process(struct chip *chip, struct view command, struct buffer *response);

/* The status for a certificate, signature or key that is refused, where 6300 is allowed too. */
enum status chip_failure(const struct chip *chip, enum status usual);

/* False also if `list` is not made of sound objects. */
bool chip_find_object(struct chip *chip, struct view list, uint32_t tag, struct view *value);

#endif
