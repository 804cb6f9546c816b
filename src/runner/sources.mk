libengine_a_SOURCES += \
	src/runner/apps/application.c src/runner/apps/application.h \
	src/runner/apps/epassport.c \
	src/runner/apps/esign.c \
	src/runner/engine/changes.c src/runner/engine/changes.h \
	src/runner/engine/date_probe.c src/runner/engine/date_probe.h \
	src/runner/engine/layer7.c src/runner/engine/layer7.h \
	src/runner/engine/preparation.c src/runner/engine/preparation.h \
	src/runner/engine/recorded_order.c src/runner/engine/recorded_order.h \
	src/runner/engine/recorded_result.c src/runner/engine/recorded_result.h \
	src/runner/engine/revision.c src/runner/engine/revision.h \
	src/runner/engine/run.c src/runner/engine/run.h \
	src/runner/engine/run_context.c src/runner/engine/run_context.h \
	src/runner/engine/run_replay.c src/runner/engine/run_replay.h \
	src/runner/engine/settings.c src/runner/engine/settings.h \
	src/runner/interpreter/command.c src/runner/interpreter/command.h \
	src/runner/interpreter/controls.c src/runner/interpreter/controls.h \
	src/runner/interpreter/interpreter.c src/runner/interpreter/interpreter.h \
	src/runner/interpreter/needs.c src/runner/interpreter/needs.h \
	src/runner/interpreter/pass.c src/runner/interpreter/pass.h \
	src/runner/interpreter/progress.c src/runner/interpreter/progress.h \
	src/runner/interpreter/resumed_case.c src/runner/interpreter/resumed_case.h \
	src/runner/interpreter/variant.c src/runner/interpreter/variant.h \
	src/runner/ledger/first_set.c src/runner/ledger/first_set.h \
	src/runner/ledger/ledger.c src/runner/ledger/ledger.h \
	src/runner/ledger/ledger_guard.c src/runner/ledger/ledger_guard.h \
	src/runner/ledger/renewal.c src/runner/ledger/renewal.h \
	src/runner/ledger/round_start.c src/runner/ledger/round_start.h \
	src/runner/ledger/trust_ledger.c src/runner/ledger/trust_ledger.h \
	src/runner/read/control_centre.c src/runner/read/control_centre.h \
	src/runner/read/defects.c src/runner/read/defects.h \
	src/runner/read/input_files.c src/runner/read/input_files.h \
	src/runner/read/inspection.c src/runner/read/inspection.h \
	src/runner/read/passive.c src/runner/read/passive.h \
	src/runner/read/probe.c src/runner/read/probe.h \
	src/runner/read/saved_files.c src/runner/read/saved_files.h \
	src/runner/sample/access.h \
	src/runner/sample/card.c src/runner/sample/card.h \
	src/runner/sample/card_checks.c src/runner/sample/card_checks.h \
	src/runner/sample/card_demand.h \
	src/runner/sample/card_setup.c src/runner/sample/card_setup.h \
	src/runner/sample/gap.c src/runner/sample/gap.h \
	src/runner/sample/inventory.c src/runner/sample/inventory.h \
	src/runner/sample/preflight.c src/runner/sample/preflight.h \
	src/runner/sample/sample.c src/runner/sample/sample.h \
	src/runner/sample/set_match.c src/runner/sample/set_match.h \
	src/runner/steps/card_change.c src/runner/steps/card_change.h \
	src/runner/steps/given.c src/runner/steps/given.h \
	src/runner/steps/step.c src/runner/steps/step.h \
	src/runner/steps/step_type.c src/runner/steps/step_type.h \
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
	src/runner/suite/suite.c src/runner/suite/suite.h

# A file NAME.c here defines NAME_steps[], its rows of the table of step types.
STEP_TYPES = \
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
step_tables.inc: src/runner/sources.mk
	$(AM_V_GEN){ printf 'extern const struct step_type %s[];\n' $(STEP_TABLES) && \
		echo 'static const struct step_type *const tables[] = {' && \
		printf '\t%s,\n' $(STEP_TABLES) && echo '};'; } >$@

# The program needs only the first part of that file. The rest is for editors.
schema: all
	./emrtdtest$(EXEEXT) list --schema >suite.xsd.new && mv suite.xsd.new $(srcdir)/suites/suite.xsd

.PHONY: schema
