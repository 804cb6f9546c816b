#include "runner/apps/application.h"

#include "base/memory.h"
#include "ics/ics.h"

static const struct application applications[] = {
	{ "ePassport", "application", "A0000002471001", &epassport_driver },
	{ "eSign", "esign-application", "A000000167455349474E", &esign_driver },
};

const struct application *application_in_step(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(applications); i++) {
		if (text_equal(applications[i].in_step, name))
			return &applications[i];
	}
	return NULL;
}

const struct application_driver *application_driver_named(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(applications); i++) {
		if (text_equal(applications[i].name, name))
			return applications[i].driver;
	}
	return NULL;
}

const struct application_driver *application_driver_of(const struct ics *ics)
{
	return ics->application ? application_driver_named(ics->application) : &epassport_driver;
}
