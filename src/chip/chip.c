#include "chip/chip.h"

#include <stdlib.h>

#include "base/memory.h"
#include "chip/os/application.h"
#include "chip/os/check.h"
#include "chip/os/state.h"

struct chip *chip_new(void)
{
	struct chip *chip = memory_alloc(1, sizeof(*chip));

	chip->entropy = &system_entropy;
	return chip;
}

void chip_free(struct chip *chip)
{
	if (!chip)
		return;
	chip_end_session(chip);
	known_key_free(&chip->session.imported);
	trust_store_free(&chip->trust);
	chip_remove_applications(chip);
	for (size_t i = 0; i < chip->data.ca_key_count; i++) {
		group_free(chip->data.ca_keys[i].group);
		buffer_free(&chip->data.ca_keys[i].secret);
	}
	buffer_free(&chip->waiting);
	key_free(chip->data.aa_key);
	folder_unlock(&chip->lock);
	free(chip->folder);
	memory_wipe(chip, sizeof(*chip));
	free(chip);
}

void chip_set_fault(struct chip *chip, const struct fault *fault)
{
	chip->fault = fault;
	for (size_t i = 0; i < chip->file_count; i++) {
		struct chip_file *file = &chip->files[i];

		chip->context.file = file->row.name;
		if (chip_data(chip, DATA_FILE, &file->content) && file->application &&
		    file->application->file_changed)
			file->application->file_changed(chip, file);
	}
	chip->context.file = NULL;
}
