libengine_a_SOURCES += \
	src/chip/protocols/active_authentication.c src/chip/protocols/active_authentication.h \
	src/chip/protocols/bac.c src/chip/protocols/bac.h \
	src/chip/protocols/certificate.c src/chip/protocols/certificate.h \
	src/chip/protocols/certificate_import.c \
	src/chip/protocols/chip_authentication.c src/chip/protocols/chip_authentication.h \
	src/chip/protocols/chip_authentication2.c \
	src/chip/protocols/pace.c src/chip/protocols/pace.h \
	src/chip/protocols/pace2.c \
	src/chip/protocols/procedures.c src/chip/protocols/procedures.h \
	src/chip/protocols/signature.c src/chip/protocols/signature.h \
	src/chip/protocols/terminal_authentication.c \
	src/chip/protocols/terminal_authentication.h \
	src/chip/protocols/terminal_authentication2.c
