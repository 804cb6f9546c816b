/* The commands that both the protocols and the cases send. Data points into `storage`. */
#ifndef TERMINAL_COMMANDS_H
#define TERMINAL_COMMANDS_H

#include "formats/eac/security_info.h"
#include "terminal/terminal.h"

struct apdu command_select_by_name(struct view name, struct buffer *storage);
struct apdu command_select_master_file(void);
struct apdu command_select_file(uint16_t fid, struct buffer *storage);

/* `file` is an SFI or an FID, or 0 for the current file. `le` counts the object 53 too. */
struct apdu command_read_odd(uint16_t file, size_t offset, size_t le, struct buffer *storage);

/* The two MSE commands of Chip Authentication. The key id is sent if it is present. */
struct apdu command_set_kat(struct view key, struct optional_id id, struct buffer *storage);
struct apdu command_select_ca(const struct ca_info *info, struct buffer *storage);

/* GENERAL AUTHENTICATE with one object, or with none if `tag` is 0. */
struct apdu command_general_authenticate(const struct terminal *terminal, uint32_t tag,
					 struct view value, struct buffer *storage);

#endif
