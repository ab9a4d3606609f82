# bash completion for {{program}}, generated from its command definitions.

_{{program}}() {
  local command={{program}} at={{program}} word=${COMP_WORDS[COMP_CWORD]-} source='' index candidate
  local -a offered=() flags=()
  COMPREPLY=()

  for ((index = 1; index < COMP_CWORD; index++)); do
    if [[ $at != "$command" ]]; then
      # bash makes three words of --option=value.
      [[ ${COMP_WORDS[index]} == = ]] || at=$command
      continue
    fi
    case "$command ${COMP_WORDS[index]}" in
      "$command --") at='' source=files; break ;;
{{moves}}
    esac
  done
  case $at in
{{offers}}
  esac

  [[ $word == = ]] && word=''
  # What follows the @ of NAME@REQ is no name.
  [[ $at == "$command" && ${COMP_WORDS[COMP_CWORD - 1]} == [@=] ]] && return 0
  if [[ $word == -* ]]; then
    offered=(${flags[@]+"${flags[@]}"})
  elif [[ $source == files || ($source == packages && $word == [./~]*) ]]; then
    # With no reply, readline offers file names, and quotes them. bash 3 has no compopt.
    compopt -o default 2> /dev/null && return 0
    while IFS= read -r candidate; do COMPREPLY+=("$candidate"); done < <(compgen -f -- "$word")
  elif [[ $source ]]; then
    while IFS= read -r candidate; do offered+=("$candidate"); done < <(command clyde __names "$source" "$word" 2> /dev/null)
  fi
  for candidate in ${offered[@]+"${offered[@]}"}; do
    [[ $candidate == "$word"* ]] && COMPREPLY+=("$candidate")
  done
  return 0
}

complete -F _{{program}} {{program}}
