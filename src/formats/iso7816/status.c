#include "formats/iso7816/status.h"

#include "base/memory.h"

/* The first match counts, so exact words precede their families. */
static const struct {
	uint16_t value, mask;
	const char *meaning;
} meanings[] = {
	{ 0x9000, 0xFFFF, "success" },
	{ 0x6100, 0xFF00, "more response bytes are waiting" },
	{ 0x6281, 0xFFFF, "part of the data may be corrupted" },
	{ 0x6282, 0xFFFF, "end of file reached early" },
	{ 0x6283, 0xFFFF, "file or password deactivated" },
	{ 0x6200, 0xFF00, "warning, memory unchanged" },
	{ 0x6300, 0xFFFF, "authentication failed" },
	{ 0x63C0, 0xFFF0, "authentication failed, the last digit counts the tries left" },
	{ 0x6300, 0xFF00, "warning, memory changed" },
	{ 0x6400, 0xFF00, "execution error, memory unchanged" },
	{ 0x6581, 0xFFFF, "memory failure" },
	{ 0x6500, 0xFF00, "execution error, memory changed" },
	{ 0x6600, 0xFF00, "security-related execution error" },
	{ 0x6700, 0xFF00, "wrong length" },
	{ 0x6881, 0xFFFF, "logical channel not supported" },
	{ 0x6882, 0xFFFF, "secure messaging not supported" },
	{ 0x6883, 0xFFFF, "last command of the chain expected" },
	{ 0x6884, 0xFFFF, "command chaining not supported" },
	{ 0x6800, 0xFF00, "function of the class byte not supported" },
	{ 0x6981, 0xFFFF, "command does not suit the file structure" },
	{ 0x6982, 0xFFFF, "security status not satisfied" },
	{ 0x6983, 0xFFFF, "authentication method blocked" },
	{ 0x6984, 0xFFFF, "reference data not usable" },
	{ 0x6985, 0xFFFF, "conditions of use not satisfied" },
	{ 0x6986, 0xFFFF, "no current file" },
	{ 0x6987, 0xFFFF, "secure messaging objects missing" },
	{ 0x6988, 0xFFFF, "secure messaging objects incorrect" },
	{ 0x6900, 0xFF00, "command not allowed" },
	{ 0x6A80, 0xFFFF, "incorrect data field" },
	{ 0x6A81, 0xFFFF, "function not supported" },
	{ 0x6A82, 0xFFFF, "file or application not found" },
	{ 0x6A84, 0xFFFF, "not enough memory" },
	{ 0x6A86, 0xFFFF, "incorrect P1 or P2" },
	{ 0x6A87, 0xFFFF, "Lc does not suit P1 and P2" },
	{ 0x6A88, 0xFFFF, "referenced data not found" },
	{ 0x6A00, 0xFF00, "wrong parameters" },
	{ 0x6B00, 0xFF00, "wrong P1 or P2, such as an offset outside the file" },
	{ 0x6C00, 0xFF00, "wrong Le, the second byte gives the right one" },
	{ 0x6D00, 0xFF00, "instruction not supported" },
	{ 0x6E00, 0xFF00, "class not supported" },
	{ 0x6F00, 0xFF00, "no precise diagnosis" },
};

bool status_is_checking_error(uint16_t status)
{
	return status >= 0x6700 && status <= 0x6FFF;
}

bool status_counts_tries(uint16_t status, unsigned *tries)
{
	*tries = status & 0x000FU;
	return (status & 0xFFF0) == SW_TRIES_LEFT;
}

static const char *status_meaning(uint16_t status)
{
	for (size_t i = 0; i < COUNT_OF(meanings); i++) {
		if ((status & meanings[i].mask) == meanings[i].value)
			return meanings[i].meaning;
	}
	return "not defined by ISO/IEC 7816-4";
}

struct label status_label(uint16_t status)
{
	return label_format("%04X (%s)", status, status_meaning(status));
}
