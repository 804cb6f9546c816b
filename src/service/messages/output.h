/* What a message carries, as JSON and as files. */
#ifndef SERVICE_MESSAGES_OUTPUT_H
#define SERVICE_MESSAGES_OUTPUT_H

#include "base/json.h"
#include "service/messages/message.h"

/* An object with "message", "code" and each other parameter that is there; bytes are in hex. */
json_t *message_json(const struct message *message);

/* A line for the code, and one for each other parameter. */
void message_print(FILE *out, const struct message *message);

/* Writes NAME.bin for each binary parameter, and N-HOLDER.cvcert for each certificate. */
bool message_save(const char *folder, const struct message *message, struct error *error);

#endif
