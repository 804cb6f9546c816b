libengine_a_SOURCES += \
	src/runner/steps/card_change.c src/runner/steps/card_change.h \
	src/runner/steps/ephemeral.c src/runner/steps/ephemeral.h \
	src/runner/steps/given.c src/runner/steps/given.h \
	src/runner/steps/step.c src/runner/steps/step.h \
	src/runner/steps/step_type.c src/runner/steps/step_type.h

# A file NAME.c here defines NAME_steps[], its rows of the table of step types.
STEP_TYPES = \
	src/runner/steps/types/active_authentication.c \
	src/runner/steps/types/bac.c \
	src/runner/steps/types/calls.c \
	src/runner/steps/types/card_session.c \
	src/runner/steps/types/chip_authentication.c \
	src/runner/steps/types/esign_key.c \
	src/runner/steps/types/esign_pin.c \
	src/runner/steps/types/files.c \
	src/runner/steps/types/literal.c \
	src/runner/steps/types/pace.c \
	src/runner/steps/types/session.c \
	src/runner/steps/types/terminal_authentication.c \
	src/runner/steps/types/trust_points.c
libengine_a_SOURCES += $(STEP_TYPES)

STEP_TABLES = $(patsubst %.c,%_steps,$(notdir $(STEP_TYPES)))
BUILT_SOURCES += step_tables.inc
CLEANFILES += step_tables.inc
step_tables.inc: src/runner/steps/sources.mk
	$(AM_V_GEN){ printf 'extern const struct step_type %s[];\n' $(STEP_TABLES) && \
		echo 'static const struct step_type *const tables[] = {' && \
		printf '\t%s,\n' $(STEP_TABLES) && echo '};'; } >$@

# The program needs only the first part of that file. The rest is for editors.
schema: all
	./emrtdtest$(EXEEXT) list --schema >suite.xsd.new && mv suite.xsd.new $(srcdir)/suites/suite.xsd

.PHONY: schema
