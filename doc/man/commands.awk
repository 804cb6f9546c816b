# Copies a manual page, with the program's own help in place of the line @commands@.

function escaped(text) {
	gsub(/\\/, "\\\\e", text)
	gsub(/-/, "\\\\-", text)
	gsub(/'/, "\\\\(aq", text)
	return "\\&" text
}

function escaped_title(line) {
	sub(/:$/, "", line)
	gsub(/-/, "\\\\-", line)
	return line
}

function fail(cause) {
	print "commands.awk: " cause >"/dev/stderr"
	exit 1
}

# Splits a line such as "  --out DIR   a folder" into `left` and `right`.
function is_row(line) {
	if (line !~ /^  [^ ]/ || !match(substr(line, 3), /  +/))
		return 0
	left = substr(line, 3, RSTART - 1)
	right = substr(line, 2 + RSTART + RLENGTH)
	return 1
}

function print_option(    words) {
	split(left, words, " ")
	print ".TP\n\\fB" escaped(words[1]) "\\fI" escaped(substr(left, length(words[1]) + 1)) "\\fR"
	print escaped(right)
}

function print_command(name,    call, line, rows) {
	call = program " " name " --help"
	print ".SS \"" name "\""
	while ((call | getline line) > 0) {
		if (sub(/^(Usage:|      ) emrtdtest/, "", line))
			print "\\fBemrtdtest\\fR" escaped(line) "\n.br"
		else if (is_row(line) && ++rows && left != "--help")
			print_option()
		else if (line ~ /^[^ ]/)
			print ".PP\n" escaped(line)
	}
	close(call)
	if (!rows)
		fail(call " shows no option")
}

function print_commands(    call, line, count) {
	call = program " --help"
	while ((call | getline line) > 0) {
		if (is_row(line) && ++count)
			print_command(left)
		else if (line ~ /^[A-Z].*:$/)
			print ".SH \"COMMANDS TO " toupper(escaped_title(line)) "\""
		else if (line ~ /^This build lacks/)
			print ".SS \"left out\"\n" escaped(line)
	}
	close(call)
	if (!count)
		fail(call " shows no command")
}

$0 == "@commands@" { print_commands(); next }
{ sub(/@version@/, version); print }
