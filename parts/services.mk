# TR-03129. Lists and requests belong to the core; the rest needs the service libraries.

if HAVE_SERVICES
if HAVE_TEST_DEPS
check_PROGRAMS += tests/unit-services
tests_unit_services_LDADD = $(TEST_LDADD)
tests_unit_services_SOURCES = \
	tests/unit/services/main.c \
	tests/unit/services/test_address.c \
	tests/unit/services/test_list.c \
	tests/unit/services/test_soap.c
tests_unit_services_SOURCES += tests/unit/services/suites.h
endif
endif
