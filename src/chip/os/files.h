/* The file system and its access conditions (Doc 9303-10, 3.6; TR-03110-1, 2.4). */
#ifndef CHIP_OS_FILES_H
#define CHIP_OS_FILES_H

#include "chip/os/command.h"
#include "formats/lds/lds.h"

struct application;

enum file_access {
	READ_IN_SESSION,
	READ_ALWAYS,
	READ_AFTER_TA
};

/* A table of these ends with one that has no name. */
struct file_row {
	const char *name;     /* unique on the chip */
	const char *saved_as; /* a file of Doc 9303 leaves these two out */
	struct file_address address;
	enum file_access access;
	uint64_t rights; /* that a terminal needs, on a chip with Terminal Authentication */
};

struct chip_file {
	struct file_row row;
	const struct application *application; /* NULL in the master file */
	struct buffer content;                 /* the file is absent without this or the next */
	void (*generate)(const struct chip *chip, struct buffer *content); /* at each read */
};

/* A file that the chip has already stays as it is. `rows` may be NULL. */
void chip_add_files(struct chip *chip, const struct application *application,
		    const struct file_row *rows);

/* Both give NULL if no application of the chip has the file in its table. */
struct chip_file *chip_file(const struct chip *chip, const char *name);
struct buffer *chip_lds_content(const struct chip *chip, enum lds_file file);

/* Makes it the current one, with no file selected. */
void chip_enter_master_file(struct chip *chip);

enum status chip_select(struct chip *chip, const struct request *request);
enum status chip_read_binary(struct chip *chip, const struct request *request);

#endif
