# shellcheck shell=sh
# Activates a clyde home in sh, bash or zsh. `clyde setup` writes this file again, so do not edit it.

export CLYDE_HOME={{home}}
export CLYDE_INST_DIR={{prefix}}

# A project that is in force goes back in front at the end.
if command -v _clyde_leave >/dev/null 2>&1; then _clyde_leave; fi

_clyde_list=
_clyde_prefix=$CLYDE_INST_DIR
case $_clyde_prefix in
  /*) ;;
  # The colon after a Windows drive letter would split a list.
  *) _clyde_prefix=$(cygpath -u "$_clyde_prefix") ;;
esac

# Sets _clyde_list to the list $2 with the folder $1 at its front, and nowhere else.
_clyde_put_first() {
  _clyde_list=:$2:
  while :; do
    case $_clyde_list in
      *":$1:"*) _clyde_list=${_clyde_list%%":$1:"*}:${_clyde_list#*":$1:"} ;;
      *) break ;;
    esac
  done
  _clyde_list=$1${_clyde_list%:}
}

# An empty entry would put the working folder on PATH. To `man`, it means the system's folders.
_clyde_put_first "$_clyde_prefix/bin" "${PATH:-$_clyde_prefix/bin}"
export PATH="$_clyde_list"
_clyde_put_first "$_clyde_prefix/share/man" "${MANPATH-}"
export MANPATH="$_clyde_list"
_clyde_put_first "$_clyde_prefix/share" "${XDG_DATA_DIRS:-/usr/local/share:/usr/share}"
export XDG_DATA_DIRS="$_clyde_list"

_clyde_home=${_clyde_prefix%/*}
# The variables that installed packages set.
if [ -f "$_clyde_home/scripts/variables.sh" ]; then . "$_clyde_home/scripts/variables.sh"; fi

# The code is quoted, because the other shells cannot parse it; nor can a zsh while it emulates sh.
_clyde_add_hooks() {
  if [ -n "${ZSH_VERSION-}" ]; then
    emulate -L zsh
    eval {{zsh}}
  elif [ -n "${BASH_VERSION-}" ]; then
    eval {{bash}}
  else
    unset _clyde_home
    return 0
  fi
  if [ -f "$_clyde_home/scripts/hook.sh" ]; then . "$_clyde_home/scripts/hook.sh"; fi
}
_clyde_add_hooks

unset _clyde_prefix _clyde_list
unset -f _clyde_put_first _clyde_add_hooks
