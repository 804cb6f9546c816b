libengine_a_SOURCES += \
	src/formats/iso7816/apdu.c src/formats/iso7816/apdu.h \
	src/formats/iso7816/command_name.c src/formats/iso7816/command_name.h \
	src/formats/iso7816/edit.c src/formats/iso7816/edit.h \
	src/formats/iso7816/sm.c src/formats/iso7816/sm.h \
	src/formats/iso7816/status.c src/formats/iso7816/status.h
