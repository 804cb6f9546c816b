include src/runner/apps/sources.mk
include src/runner/engine/sources.mk
include src/runner/interpreter/sources.mk
include src/runner/ledger/sources.mk
include src/runner/read/sources.mk
include src/runner/sample/sources.mk
include src/runner/steps/sources.mk
include src/runner/suite/sources.mk
