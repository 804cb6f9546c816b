#include "chip/apps/applications.h"

#include "base/memory.h"
#include "base/tlv.h"
#include "chip/os/application.h"
#include "chip/os/state.h"

enum {
	TAG_APPLICATION_TEMPLATE = 0x61,
	TAG_AID = 0x4F,
};

extern const struct application passport_application;
extern const struct application esign_application;

static const struct application *const applications[] = {
	&passport_application,
	&esign_application,
};

static const struct file_row directory[] = {
	{ .name = "EF.DIR", .access = READ_ALWAYS },
	{ 0 },
};

void chip_write_directory(struct chip *chip)
{
	struct buffer *file = chip_lds_content(chip, FILE_DIR);

	for (size_t i = 0; i < chip->application_count; i++) {
		const size_t start = file->size;

		tlv_put(file, TAG_AID, buffer_view(&chip->applications[i].aid));
		tlv_wrap(file, start, TAG_APPLICATION_TEMPLATE);
	}
}

void chip_install_applications(struct chip *chip)
{
	for (size_t i = 0; i < COUNT_OF(applications); i++) {
		const struct application *application = applications[i];

		if (chip_has(chip, application->needs) &&
		    (application->unless == FEATURE_NONE || !chip_has(chip, application->unless)))
			chip_install(chip, application);
	}
	chip_add_files(chip, NULL, directory);
}
