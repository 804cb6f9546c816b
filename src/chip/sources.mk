include src/chip/apps/sources.mk
include src/chip/faults/sources.mk
include src/chip/os/sources.mk
include src/chip/perso/sources.mk
include src/chip/protocols/sources.mk

libengine_a_SOURCES += \
	src/chip/chip.c src/chip/chip.h \
	src/chip/quirk.c src/chip/quirk.h
