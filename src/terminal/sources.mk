libengine_a_SOURCES += \
	src/terminal/active_authentication.c \
	src/terminal/bac.c \
	src/terminal/commands.c src/terminal/commands.h \
	src/terminal/eac.c \
	src/terminal/eac2.c \
	src/terminal/files.c src/terminal/files.h \
	src/terminal/messages.h \
	src/terminal/pace.c \
	src/terminal/protocols.h \
	src/terminal/terminal.c src/terminal/terminal.h
