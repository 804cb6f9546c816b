libengine_a_SOURCES += \
	src/chip/apps/applications.c src/chip/apps/applications.h \
	src/chip/apps/esign.c src/chip/apps/esign.h \
	src/chip/apps/esign_commands.c \
	src/chip/apps/passport.c
