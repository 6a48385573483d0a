# Bash completion for Rapidity's commands. The names come from the commands themselves.

_rapidity_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$2" -- "$1")
}

_rapidity_flags() {
    "$@" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]*' | sort -u
}

# Lines of "section.key=" and the key's choices, if it has any.
_rapidity_keys() {
    "$1" keys 2>/dev/null | awk '
        /^\[/ { section = substr($1, 2, length($1) - 2) }
        /^  [a-z]/ && section $1 !~ /NAME/ {
            key = section "." $1 "="
            getline
            sub(/ \(.*/, "")
            if ($0 !~ /^ *([a-z0-9]+, )*[a-z0-9]+ or [a-z0-9]+$/) $0 = ""
            gsub(/,| or/, "")
            print key, $0
        }'
}

_rapidity() {
    local program=$1 word=$2 command=${COMP_WORDS[1]} at=$COMP_CWORD
    COMPREPLY=()
    # Bash splits key=value into three words.
    [[ ${COMP_WORDS[at]} != = ]] || word="" at=$((at + 1))
    if ((at == 1)); then
        _rapidity_offer "$word" "--help --version $("$program" --help 2>/dev/null |
            awk '/^  [a-z]/ && $1 != "rapidity" { print $1 }')"
    elif [[ ${COMP_WORDS[at - 1]} == = ]]; then
        _rapidity_offer "$word" "$(_rapidity_keys "$program" |
            awk -v key="${COMP_WORDS[at - 2]}=" '$1 == key { $1 = ""; print }')"
    elif [[ $word == -* ]]; then
        _rapidity_offer "$word" "$(_rapidity_flags "$program" "$command")"
    elif ((at == 2)) && [[ $command =~ ^(run|check|exact|converge|setups)$ ]]; then
        compopt -o filenames 2>/dev/null
        _rapidity_offer "$word" "$("$program" setups 2>/dev/null | awk '{ print $1 }')"
        [[ $command == setups ]] || mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(
            compgen -f -X '!*.ini' -- "$word"
            compgen -d -- "$word"
        )
    elif [[ $command =~ ^(run|check|exact|converge|bench)$ ]] ||
        [[ $command == resume && $at -gt 2 ]]; then
        compopt -o nospace 2>/dev/null
        _rapidity_offer "$word" "$(_rapidity_keys "$program" | awk '{ print $1 }')"
    fi
}

_rapidity_tool() {
    local command=("$1")
    COMPREPLY=()
    [[ $1 != *-scaling ]] || ((COMP_CWORD == 1)) || command+=("${COMP_WORDS[1]}")
    if [[ $2 == -* ]]; then
        _rapidity_offer "$2" "$(_rapidity_flags "${command[@]}")"
    elif [[ $1 == *-scaling ]] && ((COMP_CWORD == 1)); then
        _rapidity_offer "$2" "$("$1" --help 2>/dev/null | awk '/^    [a-z]/ { print $1 }')"
    fi
}

complete -o default -F _rapidity rapidity
complete -o default -F _rapidity_tool rapidity-plot rapidity-scaling
