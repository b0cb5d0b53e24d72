# shellcheck shell=bash
# Completes `backline` from its own --help, so that it is never out of date. Anything else completes as a file.

_backline() {
  local program=${COMP_WORDS[0]} current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
  if ((COMP_CWORD == 1)); then
    words=$("$program" --help | sed -n '/^Subcommands:/,$ s/^  \([a-z-]\+\) .*/\1/p')
  elif [[ $current == -* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+')
  elif [[ ${COMP_WORDS[1]} == ctl ]]; then
    if [[ $previous == add ]]; then
      words=$("$program" effects | sed -n 's/^\([a-z]\+\):.*/\1/p')
    elif [[ $previous == ctl || ($COMP_CWORD -gt 3 && ${COMP_WORDS[COMP_CWORD - 2]} == --*) ]]; then
      words=$("$program" ctl --help | sed -n '/^Commands:/,$ s/^  \([a-z-]\+\) .*/\1/p')
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _backline backline
