libengine_a_SOURCES += \
	src/runner/interpreter/card_progress.c src/runner/interpreter/card_progress.h \
	src/runner/interpreter/command.c src/runner/interpreter/command.h \
	src/runner/interpreter/controls.c src/runner/interpreter/controls.h \
	src/runner/interpreter/doubt.c src/runner/interpreter/doubt.h \
	src/runner/interpreter/interpreter.c src/runner/interpreter/interpreter.h \
	src/runner/interpreter/needs.c src/runner/interpreter/needs.h \
	src/runner/interpreter/pass.c src/runner/interpreter/pass.h \
	src/runner/interpreter/progress.c src/runner/interpreter/progress.h \
	src/runner/interpreter/recovery.c src/runner/interpreter/recovery.h \
	src/runner/interpreter/resumed_case.c src/runner/interpreter/resumed_case.h \
	src/runner/interpreter/variant.c src/runner/interpreter/variant.h
