libengine_a_SOURCES += \
	src/chip/apps/applications.c src/chip/apps/applications.h \
	src/chip/apps/esign.c src/chip/apps/esign.h \
	src/chip/apps/esign_commands.c \
	src/chip/apps/passport.c \
	src/chip/chip.c src/chip/chip.h \
	src/chip/faults/access_faults.c \
	src/chip/faults/ca_faults.c \
	src/chip/faults/cvc_faults.c \
	src/chip/faults/edit.c src/chip/faults/edit.h \
	src/chip/faults/esign_faults.c \
	src/chip/faults/fault.c src/chip/faults/fault.h \
	src/chip/faults/file_faults.c \
	src/chip/faults/key_faults.c \
	src/chip/faults/rows.h \
	src/chip/faults/sm_faults.c \
	src/chip/faults/ta_faults.c \
	src/chip/faults/trust_faults.c \
	src/chip/os/application.c src/chip/os/application.h \
	src/chip/os/check.c src/chip/os/check.h \
	src/chip/os/command.c src/chip/os/command.h \
	src/chip/os/files.c src/chip/os/files.h \
	src/chip/os/session.c src/chip/os/session.h \
	src/chip/os/state.h \
	src/chip/os/trust.c src/chip/os/trust.h \
	src/chip/os/wire.c \
	src/chip/perso/documents.c src/chip/perso/documents.h \
	src/chip/perso/folder.h \
	src/chip/perso/load.c \
	src/chip/perso/personalise.c \
	src/chip/perso/protocol_keys.c src/chip/perso/protocol_keys.h \
	src/chip/perso/save.c \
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
	src/chip/protocols/terminal_authentication2.c \
	src/chip/quirk.c src/chip/quirk.h
