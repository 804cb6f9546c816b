libengine_a_SOURCES += \
	src/ics/agreements.c \
	src/ics/esign.c \
	src/ics/files.c \
	src/ics/ics.c src/ics/ics.h \
	src/ics/secrets.c \
	src/ics/sections.h \
	src/ics/signatures.c \
	src/ics/writing.c src/ics/writing.h
