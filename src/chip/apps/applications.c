#include "chip/apps/applications.h"

#include "base/memory.h"
#include "chip/os/application.h"
#include "chip/os/state.h"

extern const struct application passport_application;
extern const struct application esign_application;

static const struct application *const applications[] = {
	&passport_application,
	&esign_application,
};

void chip_install_applications(struct chip *chip)
{
	for (size_t i = 0; i < COUNT_OF(applications); i++) {
		const struct application *application = applications[i];

		if (chip_has(chip, application->needs) &&
		    (application->unless == FEATURE_NONE || !chip_has(chip, application->unless)))
			chip_install(chip, application);
	}
}
