/* The parameters of a message from the text that a user types. */
#ifndef SERVICE_MESSAGES_INPUT_H
#define SERVICE_MESSAGES_INPUT_H

#include "service/messages/message.h"

/* The error lists the names that there are. */
bool operation_parse(const char *name, enum operation *operation, struct error *error);

/*
 * Takes NAME=TEXT, NAME=HEX or NAME=@FILE, and also sets the parameters that must go with that
 * one, such as the callbackIndicator for a responseURL.
 */
bool message_parse_parameter(struct message *request, const char *assignment, struct error *error);

#endif
