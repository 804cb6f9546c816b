#include "chip/os/application.h"

#include <stdlib.h>

#include "base/memory.h"
#include "chip/os/state.h"

void chip_install(struct chip *chip, const struct application *application)
{
	chip->applications = memory_grow(chip->applications, chip->application_count,
					 sizeof(*chip->applications));
	struct installed_application *installed = &chip->applications[chip->application_count++];

	installed->row = application;
	text_parse_hex(application->aid, &installed->aid);
	if (application->state_size > 0)
		installed->state = memory_alloc(1, application->state_size);
	chip_add_files(chip, NULL, application->opened_by->master_files);
	chip_add_files(chip, application, application->files);
}

void chip_remove_applications(struct chip *chip)
{
	for (size_t i = 0; i < chip->application_count; i++) {
		struct installed_application *installed = &chip->applications[i];

		if (installed->row->free_state)
			installed->row->free_state(installed->state);
		if (installed->state)
			memory_wipe(installed->state, installed->row->state_size);
		free(installed->state);
		buffer_free(&installed->aid);
	}
	free(chip->applications);
	for (size_t i = 0; i < chip->file_count; i++)
		buffer_free(&chip->files[i].content);
	free(chip->files);
}

void chip_reset_applications(struct chip *chip)
{
	for (size_t i = 0; i < chip->application_count; i++) {
		const struct installed_application *installed = &chip->applications[i];

		if (installed->row->reset_state)
			installed->row->reset_state(installed->state);
	}
}

const struct application *chip_find_application(const struct chip *chip, struct view aid)
{
	for (size_t i = 0; i < chip->application_count; i++) {
		if (view_equal(buffer_view(&chip->applications[i].aid), aid))
			return chip->applications[i].row;
	}
	return NULL;
}

void *chip_application_state(const struct chip *chip, const struct application *application)
{
	for (size_t i = 0; i < chip->application_count; i++) {
		if (chip->applications[i].row == application)
			return chip->applications[i].state;
	}
	return NULL;
}

bool chip_save_applications(const struct chip *chip, const char *folder, struct error *error)
{
	for (size_t i = 0; i < chip->application_count; i++) {
		const struct application *application = chip->applications[i].row;

		if (application->save && !application->save(chip, folder, error))
			return false;
	}
	return true;
}

bool chip_commit_applications(const struct chip *chip)
{
	struct error error;

	if (!chip->folder || chip_save_applications(chip, chip->folder, &error))
		return true;
	/* The terminal sees only a memory failure. */
	text_print_line(stderr, "emrtdtest: simulated chip: %s", error.text);
	return false;
}
