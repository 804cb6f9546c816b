libengine_a_SOURCES += \
	src/runner/read/control_centre.c src/runner/read/control_centre.h \
	src/runner/read/defects.c src/runner/read/defects.h \
	src/runner/read/draft.c src/runner/read/draft.h \
	src/runner/read/findings.c src/runner/read/findings.h \
	src/runner/read/input_files.c src/runner/read/input_files.h \
	src/runner/read/inspection.c src/runner/read/inspection.h \
	src/runner/read/passive.c src/runner/read/passive.h \
	src/runner/read/probe.c src/runner/read/probe.h \
	src/runner/read/saved_cases.c src/runner/read/saved_cases.h \
	src/runner/read/saved_files.c src/runner/read/saved_files.h \
	src/runner/read/set_gaps.c src/runner/read/set_gaps.h
