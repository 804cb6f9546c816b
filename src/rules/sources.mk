include src/rules/doc9303/sources.mk
include src/rules/lds/sources.mk
include src/rules/lists/sources.mk

libengine_a_SOURCES += \
	src/rules/defects.c src/rules/defects.h \
	src/rules/document.c src/rules/document.h \
	src/rules/rule.c src/rules/rule.h \
	src/rules/steps.c src/rules/steps.h
