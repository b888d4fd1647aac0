# Bash completion for kerf-cli. Commands, options and choices come from its own --help.

_kerf_cli() {
  local current=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} help words
  local program=(env LC_ALL=C "${COMP_WORDS[0]}")

  # Bash splits --name=value into three words.
  [[ $option == = ]] && option=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current == = ]] && current=

  if ((COMP_CWORD == 1)); then
    words="--help --version $("${program[@]}" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p')"
  else
    help=$("${program[@]}" "${COMP_WORDS[1]}" --help 2>/dev/null)
    if [[ $option == --machine ]]; then
      words=$("${program[@]}" machines | sed 's/: [^:]*$//' | grep -v ' ')
    elif [[ $current == -* ]]; then
      words=$(sed -n 's/^  \(-., \)\?\(--[a-z-]\+\).*/\2/p' <<<"$help")
    elif [[ $option =~ ^--[a-z-]+$ ]]; then
      words=$(sed -n "s/^  $option=\([a-z|-]*|[a-z-]*\) .*/\1/p" <<<"$help" | tr '|' ' ')
    fi
  fi
  # The user's own machine names are text, so they never pass through compgen's expansion.
  mapfile -t COMPREPLY < <(tr -s ' \n' '\n' <<<"$words" | awk -v start="$current" 'NF && (start == "" || index($0, start) == 1)')
}

complete -o default -F _kerf_cli kerf-cli
