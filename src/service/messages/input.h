/* The parameters of a message from the text that a user types. */
#ifndef SERVICE_MESSAGES_INPUT_H
#define SERVICE_MESSAGES_INPUT_H

#include "service/messages/message.h"

/* The error lists the names that there are. */
bool operation_parse(const char *name, enum operation *operation, struct error *error);

/*
 * Each assignment is NAME=TEXT, NAME=HEX or NAME=@FILE, in any order. What must go with one, such
 * as the callbackIndicator with a responseURL, is added unless it is given too. With
 * `offers_callback`, the three parameters of a callback are the caller's to set, and are refused.
 */
bool message_parse_parameters(struct message *request, char *const *assignments, size_t count,
			      bool offers_callback, struct error *error);

#endif
