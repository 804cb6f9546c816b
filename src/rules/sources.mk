include src/rules/lds/sources.mk
include src/rules/lists/sources.mk

libengine_a_SOURCES += \
	src/rules/rule.c src/rules/rule.h \
	src/rules/steps.c src/rules/steps.h
