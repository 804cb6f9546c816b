/* The command of Active Authentication. */
#include "runner/steps/step_type.h"

const struct step_type active_authentication_steps[] = {
	{ 0 },
};
