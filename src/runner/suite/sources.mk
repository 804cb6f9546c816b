libengine_a_SOURCES += \
	src/runner/suite/catalogue.c src/runner/suite/catalogue.h \
	src/runner/suite/edit_reader.c src/runner/suite/edit_reader.h \
	src/runner/suite/expectation.c src/runner/suite/expectation.h \
	src/runner/suite/plan.c src/runner/suite/plan.h \
	src/runner/suite/profile.c src/runner/suite/profile.h \
	src/runner/suite/references.c src/runner/suite/references.h \
	src/runner/suite/schema.c src/runner/suite/schema.h \
	src/runner/suite/selection.c src/runner/suite/selection.h \
	src/runner/suite/set_checks.c src/runner/suite/set_checks.h \
	src/runner/suite/step_reader.c src/runner/suite/step_reader.h \
	src/runner/suite/suite.c src/runner/suite/suite.h \
	src/runner/suite/template.c src/runner/suite/template.h
