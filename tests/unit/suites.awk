# Writes suites.h, which declares the function add_NAME_tests() of each file of unit tests.
BEGIN {
	print "#include \"support.h\""
}

/^void add_[a-z0-9_]*_tests\(TCase / {
	print $0 ";"
	rows = rows " { \"" FILENAME "\", " substr($2, 1, index($2, "(") - 1) " },"
}

END {
	print "#define TEST_FILES" rows
}
