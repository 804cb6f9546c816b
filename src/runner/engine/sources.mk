libengine_a_SOURCES += \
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
	src/runner/engine/settings.c src/runner/engine/settings.h
