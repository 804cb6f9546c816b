libengine_a_SOURCES += \
	src/runner/shell/command_risk.c src/runner/shell/command_risk.h \
	src/runner/shell/commands.c src/runner/shell/commands.h \
	src/runner/shell/gate.c src/runner/shell/gate.h \
	src/runner/shell/shell.c src/runner/shell/shell.h \
	src/runner/shell/steps.c src/runner/shell/steps.h \
	src/runner/shell/syntax.c src/runner/shell/syntax.h \
	src/runner/shell/transcript.c src/runner/shell/transcript.h \
	src/runner/shell/typed_step.c src/runner/shell/typed_step.h \
	src/runner/shell/vocabulary.c src/runner/shell/vocabulary.h
