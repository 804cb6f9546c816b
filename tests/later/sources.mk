# The program as a later release might be, which must still verify today's run folders.
LATER_WRAPPED = catalogue_load engine_change_after html_print inventory_take junit_print \
	link_power_cycle report_layout response_label results_facts rule_apply \
	trace_defer trace_move

check_PROGRAMS += tests/later-release
tests_later_release_SOURCES = tests/later/later_release.c
tests_later_release_LDADD = $(emrtdtest_OBJECTS) $(emrtdtest_LDADD)
tests_later_release_DEPENDENCIES = $(emrtdtest_OBJECTS) libengine.a
tests_later_release_LDFLAGS = $(LATER_WRAPPED:%=-Wl,--wrap=%)
