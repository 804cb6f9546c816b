#include "chip/protocols/procedures.h"

#include "chip/protocols/bac.h"
#include "chip/protocols/chip_authentication.h"
#include "chip/protocols/pace.h"
#include "chip/protocols/terminal_authentication.h"

#define MSE(p1p2) WITH_P1P2(INS_MANAGE_ENVIRONMENT, p1p2)
#define PSO(p1p2) WITH_P1P2(INS_SECURITY_OPERATION, p1p2)
#define EXTERNAL_AUTHENTICATE WITH_P1P2(INS_EXTERNAL_AUTHENTICATE, 0)
#define GENERAL_AUTHENTICATE WITH_P1P2(INS_GENERAL_AUTHENTICATE, 0)

static const struct route inspection_routes[] = {
	{ EXTERNAL_AUTHENTICATE, chip_bac, PROTOCOL_BAC, chip_is_bac },
	{ MSE(SET_AT_FOR_PACE), chip_select_pace, PROTOCOL_PACE, NULL },
	{ GENERAL_AUTHENTICATE, chip_continue_pace, PROTOCOL_PACE, chip_is_in_pace },
	{ MSE(SET_KAT), chip_set_kat, PROTOCOL_CA, NULL },
	{ MSE(SET_AT_FOR_CHIP), chip_select_ca, PROTOCOL_CA, NULL },
	{ GENERAL_AUTHENTICATE, chip_continue_ca, PROTOCOL_CA, NULL },
	{ MSE(SET_DST), chip_set_dst, PROTOCOL_TA, NULL },
	{ PSO(VERIFY_CERTIFICATE), chip_verify_certificate, PROTOCOL_TA, NULL },
	{ MSE(SET_AT_FOR_TERMINAL), chip_select_terminal_key, PROTOCOL_TA, NULL },
	{ EXTERNAL_AUTHENTICATE, chip_authenticate_terminal, PROTOCOL_TA, NULL },
	{ .handle = NULL },
};

static const struct file_row inspection_files[] = {
	{ .name = "EF.ATR/INFO", .access = READ_ALWAYS },
	{ .name = "EF.CardAccess", .access = READ_ALWAYS },
	{ .name = "EF.CardSecurity", .access = READ_IN_SESSION },
	{ 0 },
};

const struct access_procedure inspection_procedure = {
	.routes = inspection_routes,
	.master_files = inspection_files,
};

static const struct route general_routes[] = {
	{ MSE(SET_AT_FOR_PACE), chip_select_pace2, PROTOCOL_PACE, NULL },
	{ GENERAL_AUTHENTICATE, chip_continue_pace2, PROTOCOL_PACE, chip_is_in_pace },
	{ MSE(SET_DST), chip_set_dst, PROTOCOL_TA, NULL },
	{ PSO(VERIFY_CERTIFICATE), chip_verify_certificate, PROTOCOL_TA, NULL },
	{ MSE(SET_AT_FOR_TERMINAL), chip_select_terminal_key2, PROTOCOL_TA, NULL },
	{ EXTERNAL_AUTHENTICATE, chip_authenticate_terminal2, PROTOCOL_TA, NULL },
	{ MSE(SET_AT_FOR_CHIP), chip_select_ca2, PROTOCOL_CA, NULL },
	{ GENERAL_AUTHENTICATE, chip_continue_ca2, PROTOCOL_CA, NULL },
	{ .handle = NULL },
};

static const struct file_row general_files[] = {
	{ .name = "EF.ATR/INFO", .access = READ_ALWAYS },
	{ .name = "EF.CardAccess", .access = READ_ALWAYS },
	{ .name = "EF.CardSecurity", .access = READ_AFTER_TA },
	{ 0 },
};

const struct access_procedure general_authentication_procedure = {
	.routes = general_routes,
	.master_files = general_files,
	.selects_master_file = true,
};
