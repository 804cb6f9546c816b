/* Messages as SOAP 1.1, in the rpc/literal style of the guideline's WSDLs. */
#ifndef SERVICE_MESSAGES_SOAP_H
#define SERVICE_MESSAGES_SOAP_H

#include "service/messages/message.h"

#define SOAP_ENVELOPE "http://schemas.xmlsoap.org/soap/envelope/"

enum soap_status {
	SOAP_OK,
	SOAP_BAD_PARAMETERS, /* the operation and its WSDL are known */
	SOAP_FAULT,          /* a sound envelope that holds a Fault */
	SOAP_UNREADABLE,
	SOAP_WRONG_VERSION,
	SOAP_NOT_UNDERSTOOD, /* a header that must be understood */
};

/* Call it before a second thread uses the others. */
void soap_start(void);

/* Both append an envelope. */
void soap_encode(const struct message *message, struct buffer *out);
void soap_encode_fault(const char *code, const char *reason, struct buffer *out);

/* Takes no DTD, and at most 4096 tags and attributes. The caller frees `message` in any case. */
enum soap_status soap_decode(struct view xml, struct message *message, struct error *error);

#endif
