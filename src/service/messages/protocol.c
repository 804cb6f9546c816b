#include "service/messages/protocol.h"

#include "base/memory.h"

#define BIT(number) (1U << (number))
#define ALWAYS (BIT(FAILURE_SYNTAX) | BIT(FAILURE_INTERNAL_ERROR))
#define DEFERRABLE (BIT(OK_SYNTAX) | BIT(OK_RECEPTION_ACK) | BIT(FAILURE_SYNCHRONOUS))
#define RECEIPTS (ALWAYS | BIT(OK_RECEIVED_CORRECTLY) | BIT(FAILURE_MESSAGE_ID_UNKNOWN))
#define LIST_RESULTS (ALWAYS | BIT(OK_LIST_AVAILABLE) | BIT(FAILURE_LIST_NOT_AVAILABLE))
#define REQUEST_RESULTS                                                                            \
	(ALWAYS | BIT(OK_CERT_AVAILABLE) | BIT(FAILURE_INNER_SIGNATURE) |                          \
	 BIT(FAILURE_OUTER_SIGNATURE) | BIT(FAILURE_EXPIRED) | BIT(FAILURE_DOMAIN_PARAMETERS) |    \
	 BIT(FAILURE_REQUEST_NOT_ACCEPTED))
#define FOREIGN_RESULTS                                                                            \
	(REQUEST_RESULTS | BIT(FAILURE_FOREIGN_CAR_UNKNOWN) | BIT(FAILURE_NOT_FORWARDED) |         \
	 BIT(FAILURE_NOT_ACCEPTED_FOREIGN))
#define BLACK_LIST_RESULTS                                                                         \
	(ALWAYS | BIT(OK_LIST_AVAILABLE) | BIT(OK_NO_UPDATE_NEEDED) | BIT(OK_COMPLETE_LIST) |      \
	 BIT(FAILURE_DELTA_BASE_UNKNOWN))
#define PROVIDERS (BIT(SERVICE_CVCA) | BIT(SERVICE_DV))
#define RECEIVERS (BIT(SERVICE_DV) | BIT(SERVICE_TCC))
#define CALLBACK_PARAMETERS CALLBACK_INDICATOR, MESSAGE_ID, RESPONSE_URL

static const struct operation_info operations[OPERATION_COUNT] = {
	[GET_MASTER_LIST] = { .name = "GetMasterList",
			      .input = { CALLBACK_PARAMETERS },
			      .output = { RETURN_CODE, MASTER_LIST },
			      .codes = LIST_RESULTS | DEFERRABLE,
			      .roles = PROVIDERS,
			      .callback = SEND_MASTER_LIST },
	[SEND_MASTER_LIST] = { .name = "SendMasterList",
			       .input = { MESSAGE_ID, STATUS_INFO, MASTER_LIST },
			       .codes = RECEIPTS,
			       .statuses = LIST_RESULTS,
			       .roles = RECEIVERS,
			       .bare_result = true },
	[GET_DEFECT_LIST] = { .name = "GetDefectList",
			      .input = { CALLBACK_PARAMETERS },
			      .output = { RETURN_CODE, DEFECT_LIST },
			      .codes = LIST_RESULTS | DEFERRABLE,
			      .roles = PROVIDERS,
			      .callback = SEND_DEFECT_LIST },
	[SEND_DEFECT_LIST] = { .name = "SendDefectList",
			       .input = { MESSAGE_ID, STATUS_INFO, DEFECT_LIST },
			       .codes = RECEIPTS,
			       .statuses = LIST_RESULTS,
			       .roles = RECEIVERS,
			       .bare_result = true },
	[REQUEST_CERTIFICATE] = { .name = "RequestCertificate",
				  .input = { CALLBACK_PARAMETERS, CERT_REQ },
				  .output = { RETURN_CODE, CERTIFICATE_SEQ },
				  .codes = REQUEST_RESULTS | DEFERRABLE,
				  .roles = PROVIDERS,
				  .callback = SEND_CERTIFICATES },
	[REQUEST_FOREIGN_CERTIFICATE] = { .name = "RequestForeignCertificate",
					  .input = { CALLBACK_INDICATOR, MESSAGE_ID, FOREIGN_CAR,
						     RESPONSE_URL, CERT_REQ },
					  .output = { RETURN_CODE, CERTIFICATE_SEQ },
					  .codes = FOREIGN_RESULTS | DEFERRABLE |
						   BIT(OK_REQUEST_FORWARDED),
					  .roles = BIT(SERVICE_CVCA),
					  .callback = SEND_CERTIFICATES },
	[GET_CA_CERTIFICATES] = { .name = "GetCACertificates",
				  .input = { CALLBACK_PARAMETERS },
				  .output = { RETURN_CODE, CERTIFICATE_SEQ },
				  .codes = ALWAYS | DEFERRABLE | BIT(OK_CERT_AVAILABLE),
				  .roles = PROVIDERS,
				  .callback = SEND_CERTIFICATES },
	[SEND_CERTIFICATES] = { .name = "SendCertificates",
				.input = { MESSAGE_ID, STATUS_INFO, CERTIFICATE_SEQ },
				.output = { RETURN_CODE },
				.codes = RECEIPTS,
				.statuses = FOREIGN_RESULTS,
				.roles = RECEIVERS },
	[GET_CERTIFICATE_CHAIN] = { .name = "GetCertificateChain",
				    .input = { KEY_CAR },
				    .output = { RETURN_CODE, CERTIFICATE_SEQ },
				    .codes = ALWAYS | BIT(OK_CERT_AVAILABLE) |
					     BIT(FAILURE_CAR_UNKNOWN),
				    .roles = BIT(SERVICE_TCC) },
	[GET_TA_SIGNATURE] = { .name = "GetTASignature",
			       .input = { HASH_TBS, ID_PICC, CHALLENGE_PICC, HASH_PK, AUX_PCD,
					  KEY_CHR },
			       .output = { RETURN_CODE, TA_SIGNATURE },
			       .codes = ALWAYS | BIT(OK_SIGNATURE_AVAILABLE) |
					BIT(FAILURE_CHR_UNKNOWN),
			       .roles = BIT(SERVICE_TCC) },
	[GET_SECTOR_PUBLIC_KEY] = { .name = "GetSectorPublicKey",
				    .input = { SECTOR_ID },
				    .output = { RETURN_CODE, SECTOR_PK },
				    .codes = ALWAYS | BIT(OK_PK_AVAILABLE) |
					     BIT(FAILURE_SECTOR_ID_UNKNOWN),
				    .roles = PROVIDERS },
	[GET_BLACK_LIST] = { .name = "GetBlackList",
			     .input = { CALLBACK_PARAMETERS, DELTA_INDICATOR, DELTA_BASE },
			     .output = { RETURN_CODE, DELTA_ADDED, DELTA_REMOVED,
					 COMPLETE_LIST_URL },
			     .codes = BLACK_LIST_RESULTS | BIT(OK_RECEPTION_ACK) |
				      BIT(FAILURE_SYNCHRONOUS),
			     .roles = PROVIDERS,
			     .callback = SEND_BLACK_LIST },
	[SEND_BLACK_LIST] = { .name = "SendBlackList",
			      .input = { MESSAGE_ID, STATUS_INFO, DELTA_ADDED, DELTA_REMOVED,
					 COMPLETE_LIST_URL },
			      .codes = RECEIPTS,
			      .statuses = BLACK_LIST_RESULTS,
			      .roles = RECEIVERS,
			      .bare_result = true },
};

static const struct parameter_info parameters[PARAMETER_COUNT] = {
	[CALLBACK_INDICATOR] = { .name = "callbackIndicator" },
	[MESSAGE_ID] = { .name = "messageID", .inner = "messageID" },
	[RESPONSE_URL] = { .name = "responseURL", .inner = "string" },
	[STATUS_INFO] = { .name = "statusInfo" },
	[RETURN_CODE] = { .name = "returnCode" },
	[MASTER_LIST] = { "masterList", "binary", .binary = true, .omitted_from_result = true },
	[DEFECT_LIST] = { "defectList", "binary", .binary = true, .omitted_from_result = true },
	[CERT_REQ] = { .name = "certReq", .binary = true },
	[FOREIGN_CAR] = { .name = "foreignCAR" },
	[CERTIFICATE_SEQ] = { "certificateSeq", "certificate", .binary = true,
			      .omitted_from_result = true },
	[KEY_CAR] = { .name = "keyCAR", .binary = true },
	[HASH_TBS] = { .name = "hashTBS", .inner = "binary", .binary = true },
	[ID_PICC] = { .name = "idPICC", .inner = "binary", .binary = true },
	[CHALLENGE_PICC] = { .name = "challengePICC", .inner = "binary", .binary = true },
	[HASH_PK] = { .name = "hashPK", .inner = "binary", .binary = true },
	[AUX_PCD] = { .name = "auxPCD", .inner = "binary", .binary = true },
	[KEY_CHR] = { .name = "keyCHR", .binary = true },
	[TA_SIGNATURE] = { .name = "Signature", .binary = true, .omitted_from_result = true },
	[SECTOR_ID] = { .name = "sectorID", .binary = true },
	[SECTOR_PK] = { .name = "sectorPK", .binary = true, .omitted_from_result = true },
	[DELTA_INDICATOR] = { .name = "deltaIndicator" },
	[DELTA_BASE] = { .name = "deltaBase", .inner = "deltaBase", .binary = true },
	[DELTA_ADDED] = { .name = "deltaListAddedItems", .inner = "binary", .binary = true },
	[DELTA_REMOVED] = { .name = "deltaListRemovedItems", .inner = "binary", .binary = true },
	[COMPLETE_LIST_URL] = { .name = "completeListURL", .inner = "string" },
};

static const char *const code_names[CODE_COUNT] = {
	[CODE_NONE] = "no known code",
	[OK_SYNTAX] = "ok_syntax",
	[OK_RECEPTION_ACK] = "ok_reception_ack",
	[OK_REQUEST_FORWARDED] = "ok_request_forwarded",
	[OK_RECEIVED_CORRECTLY] = "ok_received_correctly",
	[OK_LIST_AVAILABLE] = "ok_list_available",
	[OK_CERT_AVAILABLE] = "ok_cert_available",
	[OK_SIGNATURE_AVAILABLE] = "ok_signature_available",
	[OK_PK_AVAILABLE] = "ok_PK_available",
	[OK_NO_UPDATE_NEEDED] = "ok_no_update_needed",
	[OK_COMPLETE_LIST] = "ok_complete_list",
	[FAILURE_SYNTAX] = "failure_syntax",
	[FAILURE_SYNCHRONOUS] = "failure_synchronous_processing_not_possible",
	[FAILURE_MESSAGE_ID_UNKNOWN] = "failure_messageID_unknown",
	[FAILURE_INTERNAL_ERROR] = "failure_internal_error",
	[FAILURE_LIST_NOT_AVAILABLE] = "failure_list_not_available",
	[FAILURE_INNER_SIGNATURE] = "failure_inner_signature",
	[FAILURE_OUTER_SIGNATURE] = "failure_outer_signature",
	[FAILURE_EXPIRED] = "failure_expired",
	[FAILURE_DOMAIN_PARAMETERS] = "failure_domain_parameters",
	[FAILURE_REQUEST_NOT_ACCEPTED] = "failure_request_not_accepted",
	[FAILURE_FOREIGN_CAR_UNKNOWN] = "failure_foreignCAR_unknown",
	[FAILURE_NOT_FORWARDED] = "failure_not_forwarded",
	[FAILURE_NOT_ACCEPTED_FOREIGN] = "failure_request_not_accepted_foreign",
	[FAILURE_CAR_UNKNOWN] = "failure_CAR_unknown",
	[FAILURE_CHR_UNKNOWN] = "failure_CHR_unknown",
	[FAILURE_SECTOR_ID_UNKNOWN] = "failure_sectorID_unknown",
	[FAILURE_DELTA_BASE_UNKNOWN] = "failure_deltaBase_unknown",
};

enum {
	WSDL_CVCA,
	WSDL_DV,
	WSDL_INSPECTION_SYSTEM,
	WSDL_CONTROL_CENTRE
};

static const struct wsdl wsdls[] = {
	[WSDL_CVCA] = { "uri:EAC-PKI-CVCA-Protocol/1.0", "uri:eacBT/1.0" },
	[WSDL_DV] = { "uri:EAC-PKI-DV-Protocol/1.1", "uri:eacBT/1.1" },
	[WSDL_INSPECTION_SYSTEM] = { "uri:EAC-PKI-IS-Protocol/1.1", "uri:eacBT/1.1" },
	[WSDL_CONTROL_CENTRE] = { "uri:EAC-PKI-TermContr-Protocol/1.1", "uri:eacBT/1.1" },
};

const char *service_role_name(enum service_role role)
{
	static const char *const names[SERVICE_ROLE_COUNT] = { "cvca", "dv", "tcc" };

	return names[role];
}

bool service_role_from_name(const char *name, enum service_role *role)
{
	for (*role = 0; *role < SERVICE_ROLE_COUNT; (*role)++) {
		if (text_equal(name, service_role_name(*role)))
			return true;
	}
	return false;
}

const struct parameter_info *parameter_info(enum parameter parameter)
{
	return &parameters[parameter];
}

const struct operation_info *operation_info(enum operation operation)
{
	return &operations[operation];
}

bool operation_from_name(const char *name, enum operation *operation)
{
	for (enum operation each = 0; each < OPERATION_COUNT; each++) {
		if (text_equal(name, operations[each].name)) {
			*operation = each;
			return true;
		}
	}
	return false;
}

bool operation_takes(enum operation operation, enum parameter parameter)
{
	for (const enum parameter *each = operations[operation].input; *each; each++) {
		if (*each == parameter)
			return true;
	}
	return false;
}

bool operation_is_served(enum operation operation, enum service_role role)
{
	return operations[operation].roles & BIT(role);
}

const char *code_name(enum return_code code)
{
	return code_names[code];
}

enum return_code code_from_name(const char *name)
{
	for (enum return_code code = CODE_NONE + 1; code < CODE_COUNT; code++) {
		if (text_equal(name, code_names[code]))
			return code;
	}
	return CODE_NONE;
}

bool code_is_in(enum return_code code, uint32_t codes)
{
	return codes & BIT(code);
}

bool code_is_ok(enum return_code code)
{
	return code != CODE_NONE && code < FAILURE_SYNTAX;
}

bool code_promises_callback(enum return_code code)
{
	return code == OK_SYNTAX || code == OK_RECEPTION_ACK || code == OK_REQUEST_FORWARDED;
}

/* Where no WSDL has the operation for that role, such as a CVCA's lists, the DV's stands in. */
const struct wsdl *wsdl_for(enum operation operation, enum service_role receiver)
{
	switch (operation) {
	case REQUEST_FOREIGN_CERTIFICATE:
		return &wsdls[WSDL_CVCA];
	case REQUEST_CERTIFICATE:
	case GET_CA_CERTIFICATES:
		return &wsdls[receiver == SERVICE_CVCA ? WSDL_CVCA : WSDL_DV];
	case SEND_MASTER_LIST:
	case SEND_DEFECT_LIST:
		return &wsdls[receiver == SERVICE_TCC ? WSDL_INSPECTION_SYSTEM : WSDL_DV];
	case SEND_CERTIFICATES:
		return &wsdls[receiver == SERVICE_TCC ? WSDL_CONTROL_CENTRE : WSDL_DV];
	case GET_CERTIFICATE_CHAIN:
	case GET_TA_SIGNATURE:
		return &wsdls[WSDL_CONTROL_CENTRE];
	default:
		return &wsdls[WSDL_DV];
	}
}

const struct wsdl *wsdl_from_namespace(const char *namespace_name)
{
	for (size_t i = 0; i < COUNT_OF(wsdls); i++) {
		if (text_equal(namespace_name, wsdls[i].operations))
			return &wsdls[i];
	}
	return NULL;
}
