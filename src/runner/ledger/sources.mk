libengine_a_SOURCES += \
	src/runner/ledger/first_set.c src/runner/ledger/first_set.h \
	src/runner/ledger/ledger.c src/runner/ledger/ledger.h \
	src/runner/ledger/ledger_guard.c src/runner/ledger/ledger_guard.h \
	src/runner/ledger/renewal.c src/runner/ledger/renewal.h \
	src/runner/ledger/round_start.c src/runner/ledger/round_start.h \
	src/runner/ledger/trust_ledger.c src/runner/ledger/trust_ledger.h
