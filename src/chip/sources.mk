libengine_a_SOURCES += \
	src/chip/access.c \
	src/chip/active_authentication.c \
	src/chip/blemish.c \
	src/chip/card.h \
	src/chip/card_pace.c \
	src/chip/card_store.c \
	src/chip/certificates.c \
	src/chip/chip.c src/chip/chip.h \
	src/chip/chip_authentication.c \
	src/chip/chip_authentication2.c \
	src/chip/documents.c src/chip/documents.h \
	src/chip/esign.c \
	src/chip/fault.c src/chip/fault.h \
	src/chip/fault_list.c src/chip/fault_list.h \
	src/chip/fault_list_esign.c \
	src/chip/files.c \
	src/chip/folder.h \
	src/chip/internal.h \
	src/chip/lenience.c src/chip/lenience.h \
	src/chip/load.c \
	src/chip/pace.c \
	src/chip/personalise.c \
	src/chip/quirk.c src/chip/quirk.h \
	src/chip/save.c \
	src/chip/terminal_authentication.c \
	src/chip/terminal_authentication2.c \
	src/chip/wire.c
