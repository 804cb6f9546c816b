libengine_a_SOURCES += \
	src/runner/apps/application.c src/runner/apps/application.h \
	src/runner/apps/epassport.c \
	src/runner/apps/esign.c
