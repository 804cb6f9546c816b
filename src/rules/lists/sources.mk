libengine_a_SOURCES += \
	src/rules/lists/black.c \
	src/rules/lists/defects.c \
	src/rules/lists/list_rule.h \
	src/rules/lists/lists.c src/rules/lists/lists.h \
	src/rules/lists/signed_data.c
