#include "report/biometrics.h"

#include "formats/iso7816/apdu.h"
#include "formats/iso7816/status.h"
#include "formats/lds/lds.h"

enum {
	HEADER_SIZE = 4,
	SFI_MASK = 0x1F
};

static bool is_private_sfi(unsigned sfi)
{
	return sfi == lds_file_info(FILE_DG3)->address.sfi ||
	       sfi == lds_file_info(FILE_DG4)->address.sfi;
}

/* Anywhere, since a case may have spoilt the lengths around it. */
static bool has_private_fid(struct view bytes)
{
	return view_find(bytes, BYTES(0x01, 0x03), NULL) ||
	       view_find(bytes, BYTES(0x01, 0x04), NULL);
}

/* A faulty chip may select a file although it refuses, so trying one of the two is enough. */
static void address_file(struct biometric_watch *watch, bool is_private)
{
	watch->leaves_file = !is_private || watch->in_other_application;
	watch->is_current |= !watch->leaves_file;
}

void biometric_watch_command(struct biometric_watch *watch, struct view command)
{
	if (command.size < HEADER_SIZE || command.at[1] == INS_GET_RESPONSE)
		return;
	struct view body = view_after(command, HEADER_SIZE);
	uint8_t ins = command.at[1];
	unsigned p1p2 = (unsigned)command.at[2] << 8 | command.at[3];

	watch->leaves_file = false;
	watch->enters_other_application = watch->in_other_application;
	if (ins == INS_SELECT && p1p2 >> 8 == SELECT_APPLICATION >> 8) {
		watch->enters_other_application = body.size > LDS_APPLICATION_ID.size &&
						  !view_find(body, LDS_APPLICATION_ID, NULL);
		address_file(watch, false);
	} else if (ins == INS_SELECT) {
		address_file(watch, has_private_fid(body));
	} else if (ins == INS_READ_BINARY && (p1p2 & READ_BY_SFI)) {
		address_file(watch, is_private_sfi(p1p2 >> 8 & SFI_MASK));
	} else if (ins == INS_READ_BINARY_ODD && p1p2 != 0) {
		address_file(watch,
			     is_private_sfi(p1p2) || has_private_fid(view_slice(command, 2, 2)));
	}
	watch->is_answer_private = (ins == INS_READ_BINARY || ins == INS_READ_BINARY_ODD) &&
				   watch->is_current && !watch->leaves_file;
}

void biometric_watch_response(struct biometric_watch *watch, struct view response)
{
	struct view data;
	uint16_t status = 0;

	if (!apdu_split_response(response, &data, &status) ||
	    (status != SW_OK && status != SW_END_OF_FILE))
		return;
	watch->is_current &= !watch->leaves_file;
	watch->in_other_application = watch->enters_other_application;
}
