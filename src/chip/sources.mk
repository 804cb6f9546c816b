libengine_a_SOURCES += \
	src/chip/apps/esign.c src/chip/apps/esign.h \
	src/chip/apps/esign_store.c \
	src/chip/chip.h \
	src/chip/faults/cvc_faults.c src/chip/faults/cvc_faults.h \
	src/chip/faults/fault.c src/chip/faults/fault.h \
	src/chip/faults/fault_list.c src/chip/faults/fault_list.h \
	src/chip/faults/fault_list_esign.c \
	src/chip/faults/file_fault.c \
	src/chip/os/command.c src/chip/os/command.h \
	src/chip/os/files.c src/chip/os/files.h \
	src/chip/os/session.h \
	src/chip/os/state.h \
	src/chip/os/trust.h \
	src/chip/os/wire.c \
	src/chip/perso/documents.c src/chip/perso/documents.h \
	src/chip/perso/folder.h \
	src/chip/perso/load.c \
	src/chip/perso/personalise.c \
	src/chip/perso/save.c \
	src/chip/protocols/active_authentication.c src/chip/protocols/active_authentication.h \
	src/chip/protocols/bac.c src/chip/protocols/bac.h \
	src/chip/protocols/certificates.c \
	src/chip/protocols/chip_authentication.c src/chip/protocols/chip_authentication.h \
	src/chip/protocols/chip_authentication2.c \
	src/chip/protocols/pace.c src/chip/protocols/pace.h \
	src/chip/protocols/pace2.c \
	src/chip/protocols/terminal_authentication.c \
	src/chip/protocols/terminal_authentication.h \
	src/chip/protocols/terminal_authentication2.c \
	src/chip/quirk.c src/chip/quirk.h
