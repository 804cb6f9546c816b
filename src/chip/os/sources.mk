libengine_a_SOURCES += \
	src/chip/os/application.c src/chip/os/application.h \
	src/chip/os/check.c src/chip/os/check.h \
	src/chip/os/command.c src/chip/os/command.h \
	src/chip/os/files.c src/chip/os/files.h \
	src/chip/os/secure_messaging.c src/chip/os/secure_messaging.h \
	src/chip/os/session.c src/chip/os/session.h \
	src/chip/os/state.h \
	src/chip/os/trust.c src/chip/os/trust.h \
	src/chip/os/wire.c
