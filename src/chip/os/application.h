/* What the operating system knows of an application. Each is one row in apps/applications.c. */
#ifndef CHIP_OS_APPLICATION_H
#define CHIP_OS_APPLICATION_H

#include "base/json.h"
#include "chip/os/command.h"
#include "chip/os/files.h"
#include "formats/lds/feature.h"

struct ics;

/* How an application is opened: the protocols, and the files that they need in the master file. */
struct access_procedure {
	const struct route *routes;
	const struct file_row *master_files;
	bool selects_master_file; /* so that must work, whatever the statement says */
};

/* Only `aid` and `opened_by` must be given. */
struct application {
	const char *aid;    /* in hex */
	enum feature needs; /* a chip has it with this feature, and without the next */
	enum feature unless;
	const struct access_procedure *opened_by;
	const struct file_row *files;
	const struct route *routes; /* its own commands */
	bool (*may_select)(const struct chip *chip);

	bool (*personalise)(struct chip *chip, const struct ics *ics, struct error *error);
	void (*file_changed)(struct chip *chip, const struct chip_file *file);

	/* For what it keeps beside its files. `chip_json` is the content of chip.json. */
	bool (*save)(const struct chip *chip, const char *folder, struct error *error);
	bool (*load)(struct chip *chip, const json_t *chip_json, struct error *error);

	size_t state_size;                /* the state starts as zeros, and is wiped in the end */
	void (*reset_state)(void *state); /* at each SELECT, and when the terminal's rights go */
	void (*free_state)(void *state);
};

struct installed_application {
	const struct application *row;
	struct buffer aid;
	void *state;
};

/* Gives the chip the application, with its files still empty. No file may be selected. */
void chip_install(struct chip *chip, const struct application *application);
void chip_remove_applications(struct chip *chip);
void chip_reset_applications(struct chip *chip);

/* Both give NULL if the chip has no such application. */
const struct application *chip_find_application(const struct chip *chip, struct view aid);
void *chip_application_state(const struct chip *chip, const struct application *application);

bool chip_save_applications(const struct chip *chip, const char *folder, struct error *error);

/* Makes a changed state durable. If that fails, the caller takes the change back. */
bool chip_commit_applications(const struct chip *chip);

#endif
