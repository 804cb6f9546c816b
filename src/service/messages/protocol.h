/* The messages of TR-03129, their parameters and their return codes. */
#ifndef SERVICE_MESSAGES_PROTOCOL_H
#define SERVICE_MESSAGES_PROTOCOL_H

#include "base/text.h"

enum service_role {
	SERVICE_CVCA,
	SERVICE_DV,
	SERVICE_TCC,
	SERVICE_ROLE_COUNT
};

enum operation {
	GET_MASTER_LIST,
	SEND_MASTER_LIST,
	GET_DEFECT_LIST,
	SEND_DEFECT_LIST,
	REQUEST_CERTIFICATE,
	REQUEST_FOREIGN_CERTIFICATE,
	GET_CA_CERTIFICATES,
	SEND_CERTIFICATES,
	GET_CERTIFICATE_CHAIN,
	GET_TA_SIGNATURE,
	GET_SECTOR_PUBLIC_KEY,
	GET_BLACK_LIST,
	SEND_BLACK_LIST,
	OPERATION_COUNT
};

enum return_code {
	CODE_NONE,
	OK_SYNTAX,
	OK_RECEPTION_ACK,
	OK_REQUEST_FORWARDED,
	OK_RECEIVED_CORRECTLY,
	OK_LIST_AVAILABLE,
	OK_CERT_AVAILABLE,
	OK_SIGNATURE_AVAILABLE,
	OK_PK_AVAILABLE,
	OK_NO_UPDATE_NEEDED,
	OK_COMPLETE_LIST,
	FAILURE_SYNTAX,
	FAILURE_SYNCHRONOUS,
	FAILURE_MESSAGE_ID_UNKNOWN,
	FAILURE_INTERNAL_ERROR,
	FAILURE_LIST_NOT_AVAILABLE,
	FAILURE_INNER_SIGNATURE,
	FAILURE_OUTER_SIGNATURE,
	FAILURE_EXPIRED,
	FAILURE_DOMAIN_PARAMETERS,
	FAILURE_REQUEST_NOT_ACCEPTED,
	FAILURE_FOREIGN_CAR_UNKNOWN,
	FAILURE_NOT_FORWARDED,
	FAILURE_NOT_ACCEPTED_FOREIGN,
	FAILURE_CAR_UNKNOWN,
	FAILURE_CHR_UNKNOWN,
	FAILURE_SECTOR_ID_UNKNOWN,
	FAILURE_DELTA_BASE_UNKNOWN,
	CODE_COUNT
};

enum parameter {
	PARAMETER_NONE,
	CALLBACK_INDICATOR,
	MESSAGE_ID,
	RESPONSE_URL,
	STATUS_INFO,
	RETURN_CODE,
	MASTER_LIST,
	DEFECT_LIST,
	CERT_REQ,
	FOREIGN_CAR,
	CERTIFICATE_SEQ,
	KEY_CAR,
	HASH_TBS,
	ID_PICC,
	CHALLENGE_PICC,
	HASH_PK,
	AUX_PCD,
	KEY_CHR,
	TA_SIGNATURE,
	SECTOR_ID,
	SECTOR_PK,
	DELTA_INDICATOR,
	DELTA_BASE,
	DELTA_ADDED,
	DELTA_REMOVED,
	COMPLETE_LIST_URL,
	PARAMETER_COUNT
};

#define CALLBACK_POSSIBLE "callback_possible"
#define CALLBACK_NOT_POSSIBLE "callback_not_possible"
#define COMPLETE_LIST "complete_list"
#define DELTA_LIST "delta_list"

enum {
	MOST_PARAMETERS = 6,
	MESSAGE_SIZE_LIMIT = 16 << 20
};

struct parameter_info {
	const char *name;
	const char *inner; /* the element that holds the value, where the schema wraps it */
	bool binary;
	bool omitted_from_result; /* if it has no value; otherwise its element is left empty */
};

struct operation_info {
	const char *name;
	enum parameter input[MOST_PARAMETERS + 1]; /* both in the order of the wire, then NONE */
	enum parameter output[MOST_PARAMETERS + 1];
	uint32_t codes;          /* a bit for each return code that the guideline lists */
	uint32_t statuses;       /* the same for statusInfo; 0 unless this is a callback */
	unsigned roles;          /* a bit for each role that serves it */
	enum operation callback; /* if it takes a callbackIndicator */
	bool bare_result;        /* the result is the return code itself */
};

/* The namespaces of one WSDL. */
struct wsdl {
	const char *operations;
	const char *types;
};

const char *service_role_name(enum service_role role);
bool service_role_from_name(const char *name, enum service_role *role);

const struct parameter_info *parameter_info(enum parameter parameter);
const struct operation_info *operation_info(enum operation operation);
bool operation_from_name(const char *name, enum operation *operation);
bool operation_takes(enum operation operation, enum parameter parameter);
bool operation_is_served(enum operation operation, enum service_role role);

const char *code_name(enum return_code code);
enum return_code code_from_name(const char *name);
bool code_is_in(enum return_code code, uint32_t codes);
bool code_is_ok(enum return_code code);

/* True for the codes which say that the result follows by callback. */
bool code_promises_callback(enum return_code code);

/* The WSDL in which to send an operation to a role. */
const struct wsdl *wsdl_for(enum operation operation, enum service_role receiver);
const struct wsdl *wsdl_from_namespace(const char *namespace_name);

#endif
