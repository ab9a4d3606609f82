#compdef {{program}}
# zsh completion for {{program}}, generated from its command definitions.

_{{program}}() {
  local command={{program}} at={{program}} source word
  local -a typed=("${(@)words[2,CURRENT-1]}") offered flags

  if [[ $PREFIX == --*=* ]]; then
    typed+=(${PREFIX%%=*})
    compset -P 1 '*='
  fi
  for word in "${typed[@]}"; do
    if [[ $at != $command ]]; then
      at=$command
      continue
    fi
    case "$command $word" in
      "$command --") at='' source=files; break ;;
{{moves}}
    esac
  done
  case $at in
{{offers}}
  esac

  if [[ $PREFIX == -* ]]; then
    _describe -t options option flags
  elif [[ $source == files ]]; then
    _files
  elif [[ $source == packages && $PREFIX == [./~]* ]]; then
    _files -g '*.yaml(-.)'
  else
    [[ -n $source ]] && offered+=(${(f)"$(command clyde __names $source "$PREFIX" 2> /dev/null)"})
    _describe -t ${source:-values} ${source:-value} offered
  fi
}

_{{program}} "$@"
