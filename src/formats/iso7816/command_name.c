#include "formats/iso7816/command_name.h"

#include "base/memory.h"
#include "formats/iso7816/apdu.h"

/* The first match counts. An odd instruction is its even neighbour with other data objects. */
static const struct named_command {
	uint8_t ins;
	uint16_t p1p2; /* 0 for any */
	bool carries_pin;
	const char *name;
} command_names[] = {
	{ 0x04, 0, false, "DEACTIVATE" },
	{ 0x20, 0, true, "VERIFY" },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_PACE, false, "MSE:Set AT for PACE" },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_CHIP, false, "MSE:Set AT for Chip Authentication" },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_TERMINAL, false,
	  "MSE:Set AT for Terminal Authentication" },
	{ INS_MANAGE_ENVIRONMENT, SET_KAT, false, "MSE:Set KAT" },
	{ INS_MANAGE_ENVIRONMENT, SET_DST, false, "MSE:Set DST" },
	{ INS_MANAGE_ENVIRONMENT, 0, false, "MANAGE SECURITY ENVIRONMENT" },
	{ 0x24, 0, true, "CHANGE REFERENCE DATA" },
	{ 0x26, 0, true, "DISABLE VERIFICATION REQUIREMENT" },
	{ 0x28, 0, true, "ENABLE VERIFICATION REQUIREMENT" },
	{ INS_SECURITY_OPERATION, VERIFY_CERTIFICATE, false, "PSO:Verify Certificate" },
	{ INS_SECURITY_OPERATION, 0x9E9A, false, "PSO:Compute Digital Signature" },
	{ INS_SECURITY_OPERATION, 0, false, "PERFORM SECURITY OPERATION" },
	{ 0x2C, 0, true, "RESET RETRY COUNTER" },
	{ 0x44, 0, false, "ACTIVATE" },
	{ 0x46, 0, false, "GENERATE ASYMMETRIC KEY PAIR" },
	{ INS_EXTERNAL_AUTHENTICATE, 0, false, "EXTERNAL AUTHENTICATE" },
	{ INS_GET_CHALLENGE, 0, false, "GET CHALLENGE" },
	{ INS_GENERAL_AUTHENTICATE, 0, false, "GENERAL AUTHENTICATE" },
	{ INS_INTERNAL_AUTHENTICATE, 0, false, "INTERNAL AUTHENTICATE" },
	{ INS_SELECT, 0, false, "SELECT" },
	{ INS_READ_BINARY, 0, false, "READ BINARY" },
	{ INS_GET_RESPONSE, 0, false, "GET RESPONSE" },
	{ 0xD6, 0, false, "UPDATE BINARY" },
	{ 0xE6, 0, false, "TERMINATE" },
};

static const struct named_command *name_of(struct view command)
{
	static const struct named_command unknown = { .name = "unknown command" };

	for (size_t i = 0; command.size >= 4 && i < COUNT_OF(command_names); i++) {
		const struct named_command *each = &command_names[i];

		if (each->ins == (command.at[1] & 0xFE) &&
		    (each->p1p2 == 0 || each->p1p2 == (command.at[2] << 8 | command.at[3])))
			return each;
	}
	return &unknown;
}

const char *command_name(struct view command)
{
	return name_of(command)->name;
}

bool command_carries_pin(struct view command)
{
	return name_of(command)->carries_pin;
}
