libengine_a_SOURCES += \
	src/runner/sample/access.h \
	src/runner/sample/card.c src/runner/sample/card.h \
	src/runner/sample/card_checks.c src/runner/sample/card_checks.h \
	src/runner/sample/card_demand.h \
	src/runner/sample/card_setup.c src/runner/sample/card_setup.h \
	src/runner/sample/declarations.c \
	src/runner/sample/fetch.c src/runner/sample/fetch.h \
	src/runner/sample/gap.c src/runner/sample/gap.h \
	src/runner/sample/inventory.c src/runner/sample/inventory.h \
	src/runner/sample/long_apdus.c \
	src/runner/sample/opening.c \
	src/runner/sample/password.c src/runner/sample/password.h \
	src/runner/sample/preflight.c src/runner/sample/preflight.h \
	src/runner/sample/sample.c src/runner/sample/sample.h \
	src/runner/sample/set_match.c src/runner/sample/set_match.h \
	src/runner/sample/trials.c src/runner/sample/trials.h
