libengine_a_SOURCES += \
	src/chip/perso/documents.c src/chip/perso/documents.h \
	src/chip/perso/folder.h \
	src/chip/perso/load.c \
	src/chip/perso/personalise.c \
	src/chip/perso/protocol_keys.c src/chip/perso/protocol_keys.h \
	src/chip/perso/save.c
