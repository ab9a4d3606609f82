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
