/* What a command APDU is called, and whether its data may be shown. Both take any bytes. */
#ifndef FORMATS_ISO7816_COMMAND_NAME_H
#define FORMATS_ISO7816_COMMAND_NAME_H

#include "base/bytes.h"

const char *command_name(struct view command);

/* VERIFY, CHANGE REFERENCE DATA, RESET RETRY COUNTER and their like. */
bool command_carries_pin(struct view command);

#endif
