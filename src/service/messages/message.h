/* One request or result of TR-03129, apart from its encoding. */
#ifndef SERVICE_MESSAGES_MESSAGE_H
#define SERVICE_MESSAGES_MESSAGE_H

#include "service/messages/protocol.h"

/* It can hold what the guideline forbids, for the negative cases. An empty value is absent. */
struct message {
	enum operation operation;
	const struct wsdl *wsdl;
	bool is_result;
	struct buffer values[PARAMETER_COUNT];
	struct buffer *certificates; /* the value of certificateSeq */
	size_t certificate_count;
};

/* A request that asks for a synchronous answer, where there is a choice. */
struct message message_request(enum operation operation, enum service_role receiver);
struct message message_result(const struct message *request);
void message_free(struct message *message);

void message_set(struct message *message, enum parameter parameter, struct view value);
void message_set_text(struct message *message, enum parameter parameter, const char *text);
void message_add_certificate(struct message *message, struct view certificate);
void message_offer_callback(struct message *request, const char *id, const char *url);

bool message_has(const struct message *message, enum parameter parameter);
struct view message_bytes(const struct message *message, enum parameter parameter);
const char *message_text(const struct message *message, enum parameter parameter);
bool message_says(const struct message *message, enum parameter parameter, const char *text);

/* The return code of a result, or the statusInfo of a callback. */
enum return_code message_code(const struct message *message);
const char *message_code_text(const struct message *message);
void message_set_code(struct message *message, enum return_code code);

/* The parameters that it can have, in the order of the wire, and then PARAMETER_NONE. */
const enum parameter *message_parameters(const struct message *message);

/* Copies the lists, certificates and keys that both can have. */
void message_copy_payload(const struct message *from, struct message *to);

/* Holds it against the guideline's required and conditional parameters, and its listed codes. */
bool message_check(const struct message *message, struct error *error);

/* A new messageID. */
struct label message_new_id(void);

#endif
