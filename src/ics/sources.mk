libengine_a_SOURCES += \
	src/ics/agreements.c \
	src/ics/esign.c \
	src/ics/files.c \
	src/ics/ics.c src/ics/ics.h \
	src/ics/passwords.c src/ics/passwords.h \
	src/ics/sample_row.c \
	src/ics/sample_table.c src/ics/sample_table.h \
	src/ics/secrets.c \
	src/ics/sections.h \
	src/ics/sheet.c src/ics/sheet.h \
	src/ics/signatures.c \
	src/ics/typed_date.c src/ics/typed_date.h \
	src/ics/writing.c src/ics/writing.h
