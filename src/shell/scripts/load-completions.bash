# bash-completion 2 finds the files through XDG_DATA_DIRS. Without it, each is read at its first Tab.
_clyde_load_completion() {
  local name=${1##*/} rest=${XDG_DATA_DIRS-}: file
  complete -r -- "$name"
  while [[ $rest ]]; do
    for file in "${rest%%:*}"/bash-completion/completions/{"$name","$name.bash","_$name"}; do
      [[ -f $file ]] || continue
      . "$file"
      # Asks bash to complete again, with what the file registered.
      return 124
    done
    rest=${rest#*:}
  done
}

_clyde_register_completions() {
  local name
  # The folder may hold nothing else, and under failglob a pattern must match.
  [[ -f $1/clyde ]] || return 0
  for name in "$1"/*; do
    [[ -f $name ]] || continue
    name=${name##*/}
    name=${name%.bash}
    complete -p -- "${name#_}" &> /dev/null || complete -F _clyde_load_completion -- "${name#_}"
  done
}

if [[ -z ${BASH_COMPLETION_VERSINFO-} ]] && command -v complete > /dev/null; then
  _clyde_register_completions "$_clyde_prefix/share/bash-completion/completions"
fi
unset -f _clyde_register_completions
