emrtdtest_SOURCES += \
	src/cli/look/shell.c \
	src/cli/look/show.c
