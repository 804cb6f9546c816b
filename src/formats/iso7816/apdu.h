/* Command APDUs of ISO/IEC 7816-4, short and extended, and the codes that they carry. */
#ifndef FORMATS_ISO7816_APDU_H
#define FORMATS_ISO7816_APDU_H

#include "base/bytes.h"

enum {
	CLA_SECURE = 0x0C,
	CLA_CHAINED = 0x10
};

enum instruction {
	INS_VERIFY = 0x20,
	INS_MANAGE_ENVIRONMENT = 0x22,
	INS_CHANGE_REFERENCE_DATA = 0x24,
	INS_SECURITY_OPERATION = 0x2A,
	INS_RESET_RETRY_COUNTER = 0x2C,
	INS_GENERATE_KEY_PAIR = 0x47,
	INS_EXTERNAL_AUTHENTICATE = 0x82,
	INS_GET_CHALLENGE = 0x84,
	INS_GENERAL_AUTHENTICATE = 0x86,
	INS_INTERNAL_AUTHENTICATE = 0x88,
	INS_SELECT = 0xA4,
	INS_READ_BINARY = 0xB0,
	INS_READ_BINARY_ODD = 0xB1,
	INS_GET_RESPONSE = 0xC0,
	INS_TERMINATE = 0xE6,
};

/* Values of P1 and P2. */
enum {
	SELECT_MASTER_FILE = 0x000C,
	SELECT_FILE = 0x020C,
	SELECT_APPLICATION = 0x040C,
	READ_BY_SFI = 0x8000,
	SET_AT_FOR_PACE = 0xC1A4,
	SET_AT_FOR_CHIP = 0x41A4,
	SET_AT_FOR_TERMINAL = 0x81A4,
	SET_KAT = 0x41A6,
	SET_DST = 0x81B6,
	VERIFY_CERTIFICATE = 0x00BE,
};

/* Data objects in commands and responses. */
enum {
	TAG_DISCRETIONARY = 0x53,
	TAG_OFFSET = 0x54,
	TAG_DYNAMIC_DATA = 0x7C,
	TAG_MECHANISM = 0x80,
	TAG_KEY_NAME = 0x83,
	TAG_KEY_ID = 0x84,
	TAG_EPHEMERAL_KEY = 0x91,
};

enum {
	SHORT_LC_MAX = 255,
	SHORT_LE_MAX = 256,
	EXTENDED_LC_MAX = 65535,
	EXTENDED_LE_MAX = 65536
};

struct apdu {
	uint8_t cla;
	uint8_t ins;
	uint16_t p1p2;
	struct view data; /* at most EXTENDED_LC_MAX bytes */
	size_t le;        /* 0 if no data is expected */
	bool extended;    /* even if short fields would do */
};

bool apdu_is_extended(const struct apdu *apdu);
void apdu_put_header(const struct apdu *apdu, struct buffer *out);
void apdu_encode(const struct apdu *apdu, struct buffer *out);

/* With this Lc, whatever the data. One above SHORT_LC_MAX needs an extended `apdu`. */
void apdu_encode_with_lc(const struct apdu *apdu, size_t lc, struct buffer *out);

/* `apdu->data` points into `bytes`. */
bool apdu_decode(struct view bytes, struct apdu *apdu);

/* The meaning of an Le field of one or two bytes, in which zero stands for the maximum. */
bool apdu_read_le(struct view field, size_t *le);

/* Splits a response. False if it is too short to hold a status word. */
bool apdu_split_response(struct view response, struct view *data, uint16_t *status);

#endif
