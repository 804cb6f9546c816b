libengine_a_SOURCES += \
	src/runner/apps/application.c src/runner/apps/application.h \
	src/runner/apps/epassport.c \
	src/runner/apps/esign.c \
	src/runner/engine/controls.c src/runner/engine/controls.h \
	src/runner/engine/date_probe.c src/runner/engine/date_probe.h \
	src/runner/engine/execution.h \
	src/runner/engine/interpreter.c src/runner/engine/interpreter.h \
	src/runner/engine/layer7.c src/runner/engine/layer7.h \
	src/runner/engine/ledger_steps.c \
	src/runner/engine/needs.c src/runner/engine/needs.h \
	src/runner/engine/pass.c src/runner/engine/pass.h \
	src/runner/engine/preparation.c src/runner/engine/preparation.h \
	src/runner/engine/progress.c src/runner/engine/progress.h \
	src/runner/engine/run.c src/runner/engine/run.h \
	src/runner/engine/run_context.c src/runner/engine/run_context.h \
	src/runner/engine/run_replay.c src/runner/engine/run_replay.h \
	src/runner/engine/settings.c src/runner/engine/settings.h \
	src/runner/engine/variant.c src/runner/engine/variant.h \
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
	src/runner/sample/card.c src/runner/sample/card.h \
	src/runner/sample/card_checks.c src/runner/sample/card_checks.h \
	src/runner/sample/card_setup.c src/runner/sample/card_setup.h \
	src/runner/sample/gap.c src/runner/sample/gap.h \
	src/runner/sample/inventory.c src/runner/sample/inventory.h \
	src/runner/sample/preflight.c src/runner/sample/preflight.h \
	src/runner/sample/sample.c src/runner/sample/sample.h \
	src/runner/sample/set_match.c src/runner/sample/set_match.h \
	src/runner/steps/nested.c \
	src/runner/steps/step_agreement.c \
	src/runner/steps/step_command.c \
	src/runner/steps/step_esign.c \
	src/runner/suite/catalogue.c src/runner/suite/catalogue.h \
	src/runner/suite/expectation.c src/runner/suite/expectation.h \
	src/runner/suite/own_cases.c src/runner/suite/own_cases.h \
	src/runner/suite/plan.c src/runner/suite/plan.h \
	src/runner/suite/profile.c src/runner/suite/profile.h \
	src/runner/suite/references.c src/runner/suite/references.h \
	src/runner/suite/selection.c src/runner/suite/selection.h \
	src/runner/suite/suite.c src/runner/suite/suite.h
