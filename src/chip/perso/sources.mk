libengine_a_SOURCES += \
	src/chip/perso/biometrics.c src/chip/perso/biometrics.h \
	src/chip/perso/documents.c src/chip/perso/documents.h \
	src/chip/perso/folder.h \
	src/chip/perso/from_files.c src/chip/perso/from_files.h \
	src/chip/perso/holder_files.c src/chip/perso/holder_files.h \
	src/chip/perso/load.c \
	src/chip/perso/personalise.c src/chip/perso/personalise.h \
	src/chip/perso/pictures.c src/chip/perso/pictures.h \
	src/chip/perso/protocol_keys.c src/chip/perso/protocol_keys.h \
	src/chip/perso/save.c \
	src/chip/perso/saved_keys.c src/chip/perso/saved_keys.h \
	src/chip/perso/signer.c src/chip/perso/signer.h
