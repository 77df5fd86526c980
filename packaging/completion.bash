# Bash completion for segsim. Verbs, flags and names come from the program, so it is never out of date.
# shellcheck shell=bash

_segsim_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$word")
}

_segsim_offer_files() {
    compopt -o filenames 2>/dev/null
    _segsim_offer "${1:--f}"
}

# `panels` or `chips`: the first column of that list.
_segsim_offer_names() {
    _segsim_offer -W "$("$program" "$1" | awk '/^[a-z]/ { print $1 }')"
}

# Completes a flag's value or an argument, by the name that the help gives it and the words beside it.
_segsim_value() {
    case $1 in
    CHIP) _segsim_offer_names chips ;;
    "[NAME]") _segsim_offer_names panels ;;
    PANEL) _segsim_offer_names panels && _segsim_offer_files ;;
    DIR) _segsim_offer_files -d ;;
    FILE* | LINK | DEVICE | INPUT | FIRMWARE | *.png | *.svg) _segsim_offer_files ;;
    *)
        local choices='([a-z]+, )*[a-z]+,? or [a-z]+'
        [[ ${2// (the default)/} =~ $choices ]] || return 0
        choices=${BASH_REMATCH[0]//,/}
        _segsim_offer -W "${choices/ or / }"
        ;;
    esac
}

_segsim() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 verbs help value meaning
    COMPREPLY=()
    verbs=$("$program" --help 2>/dev/null | sed -n '/^verbs:/,/^$/s/^  \([a-z][a-z ]*\) [A-Z].*/\1/p')
    if ((COMP_CWORD == 1)); then
        _segsim_offer -W "$(awk '!seen[$1]++ { print $1 }' <<<"$verbs") --help --version"
        return 0
    fi

    local verb=("${COMP_WORDS[1]}") second_words
    second_words=$(awk -v first="${verb[0]}" '$1 == first && NF > 1 { print $2 }' <<<"$verbs")
    if [ -n "$second_words" ] && ((COMP_CWORD == 2)); then
        _segsim_offer -W "$second_words"
        return 0
    fi
    [ -z "$second_words" ] || verb+=("${COMP_WORDS[2]}")
    help=$("$program" "${verb[@]}" --help 2>/dev/null) || return 0
    local usage=${help%%$'\n'*}

    if [[ $usage == *PROGRAM* && " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]]; then
        [ "$previous" != -- ] || _segsim_offer -c
        _segsim_offer_files
        return 0
    fi

    # Bash splits --flag=value into three words.
    [ "$word" != = ] || word=
    [ "$previous" != = ] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    [ "$previous" != -o ] || previous=--output
    read -r _ value meaning < <(awk -v flag="$previous" '/^  --/ && $1 == flag' <<<"$help")
    if [[ $value == [[:upper:][]* ]]; then
        _segsim_value "$value" "$meaning"
    elif [[ $word == -* || $usage == *PROGRAM* || $usage == *"[FLAGS]" ]]; then
        _segsim_offer -W "$(awk '/^  --/ { print $1 }' <<<"$help") --help"
    else
        _segsim_value "${usage##* }" ""
    fi
    return 0
}

complete -F _segsim segsim
