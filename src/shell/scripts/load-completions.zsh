# compinit reads fpath once, and may trust an old dump, so the completions are also registered by hand:
# now, and at the first prompt in case compinit is yet to run.
_clyde_register_completions() {
  emulate -L zsh
  local file line
  local -a header
  (( $+functions[compdef] )) || return 0
  for file in $1/_*(N-.); do
    IFS= read -r line < $file
    header=(${=line})
    [[ $header[1] == (\#compdef|\#autoload) ]] || continue
    # A function of this name may already stand for the file of the system.
    (( $+functions[${file:t}] )) && unfunction -- ${file:t}
    autoload -Uz -- ${file:t}
    [[ $header[1] == \#compdef && $header[2] != -[kK] ]] && compdef ${file:t} $header[2,-1]
  done
  return 0
}

# Takes `add` or `remove`, and a project's prefix.
_clyde_switch_completions() {
  emulate -L zsh
  local folder=$2/share/zsh-completions name
  local -a others
  [[ -d $folder ]] || return 0
  fpath=(${fpath:#$folder})
  if [[ $1 == add ]]; then
    fpath=($folder $fpath)
    _clyde_register_completions $folder
  elif (( $+functions[compdef] )); then
    for name in $folder/_*(N-.:t); do
      (( ! $+functions[$name] )) || unfunction -- $name
      others=($^fpath/$name(N))
      if (( $#others )); then autoload -Uz -- $name; else compdef -d ${(k)_comps[(Re)$name]} $name; fi
    done
  fi
}

_clyde_first_prompt() {
  emulate -L zsh
  local folder
  precmd_functions=(${precmd_functions:#_clyde_first_prompt})
  for folder in ${(Oa)${(M)fpath:#*/inst/share/zsh-completions}}; do _clyde_register_completions $folder; done
}

() {
  fpath=($1 ${fpath:#$1})
  _clyde_register_completions $1
  typeset -ga precmd_functions
  precmd_functions=(${precmd_functions:#_clyde_first_prompt} _clyde_first_prompt)
} "$_clyde_prefix/share/zsh-completions"
