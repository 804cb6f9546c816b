/* Status words of ISO/IEC 7816-4. */
#ifndef FORMATS_ISO7816_STATUS_H
#define FORMATS_ISO7816_STATUS_H

#include "base/text.h"

enum status {
	SW_OK = 0x9000,
	SW_END_OF_FILE = 0x6282,
	SW_DEACTIVATED = 0x6283,
	SW_AUTHENTICATION_FAILED = 0x6300,
	SW_TRIES_LEFT = 0x63C0, /* plus their number */
	SW_MEMORY_FAILURE = 0x6581,
	SW_WRONG_LENGTH = 0x6700,
	SW_LAST_COMMAND_EXPECTED = 0x6883,
	SW_CHAINING_UNSUPPORTED = 0x6884,
	SW_ACCESS_DENIED = 0x6982,
	SW_BLOCKED = 0x6983,
	SW_REFERENCE_UNUSABLE = 0x6984,
	SW_CONDITIONS_NOT_MET = 0x6985,
	SW_NO_CURRENT_FILE = 0x6986,
	SW_SM_OBJECTS_MISSING = 0x6987,
	SW_SM_OBJECTS_WRONG = 0x6988,
	SW_WRONG_DATA = 0x6A80,
	SW_FILE_NOT_FOUND = 0x6A82,
	SW_WRONG_P1P2 = 0x6A86,
	SW_INCONSISTENT_LENGTH = 0x6A87,
	SW_REFERENCE_NOT_FOUND = 0x6A88,
	SW_WRONG_OFFSET = 0x6B00,
	SW_UNKNOWN_INSTRUCTION = 0x6D00,
	SW_UNKNOWN_CLASS = 0x6E00,
};

/* First bytes whose second byte is a length. */
enum {
	SW1_MORE_DATA = 0x61,
	SW1_WRONG_LE = 0x6C
};

bool status_is_checking_error(uint16_t status);

/* True for 63CX, whose X goes to `tries`. */
bool status_counts_tries(uint16_t status, unsigned *tries);

/* Such as "6982 (security status not satisfied)". */
struct label status_label(uint16_t status);

#endif
