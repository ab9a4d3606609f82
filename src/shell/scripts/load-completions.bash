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

# Takes a verb and a prefix. `offer` keeps a command's earlier completion; `add` and `remove` drop it, as another version's.
_clyde_switch_completions() {
  local name folder=$2/share/bash-completion/completions glob=-u
  [[ -d $folder ]] && command -v complete > /dev/null || return 0
  # Under failglob a pattern must match.
  ! shopt -q failglob || glob=-s
  shopt -u failglob
  for name in "$folder"/*; do
    [[ -f $name ]] || continue
    name=${name##*/}
    name=${name%.bash}
    name=${name#_}
    [[ $1 == offer ]] || complete -r -- "$name" 2> /dev/null || :
    [[ -n ${BASH_COMPLETION_VERSINFO-} ]] || complete -p -- "$name" &> /dev/null ||
      complete -F _clyde_load_completion -- "$name"
  done
  shopt "$glob" failglob
}

_clyde_switch_completions offer "$_clyde_prefix"
