# Completes depthlens and depthlens-cli from their own --help, so that it never falls behind.
_depthlens() {
    local program=$1 word=$2 before=$3 asked=() help choices
    [[ $program == *-cli ]] && ((COMP_CWORD > 1)) && asked=("${COMP_WORDS[1]}")
    help=$("$program" "${asked[@]}" --help 2>/dev/null)
    if [[ $word == -* ]]; then
        choices=$(awk '/^  -/ { gsub(",", " ", $1); print $1 }' <<<"$help")
    elif [[ $program == *-cli ]] && ((COMP_CWORD == 1)); then
        choices=$(awk '/^Commands:/ { on = 1; next } on { print $1 }' <<<"$help")
    else
        choices=$(awk -v flag="$before" '/^  -/ { on = $1 == flag; if (on && $2 ~ /\|/) { gsub(/\|/, " ", $2); print $2 } }
            on && flag == "--method" && /^    +[a-z0-9-]+:/ { sub(":", "", $1); print $1 }' <<<"$help")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _depthlens depthlens depthlens-cli
