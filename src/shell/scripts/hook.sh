# shellcheck shell=bash
# Switches to the tools of the nearest project, in bash and zsh. activate.sh sources it; do not edit it.
# It uses only built-ins, and reads a project's files only to compare them with the copies that a sync kept.
#
# What is in force is exported, so that a shell started inside a project can leave it too:
#   _CLYDE_PREFIX    the environment
#   _CLYDE_NAMES     the variables that were set
#   _CLYDE_SET_name  "=" and the value that was set
#   _CLYDE_WAS_name  "=" and the value before; "-" and the value if it was not exported; empty if it was unset

# _clyde_same compares two variables, given their names. The others leave their answer in _clyde_text.
if [ -n "${ZSH_VERSION-}" ]; then
  if zmodload zsh/mapfile 2>/dev/null; then
    _clyde_read() { _clyde_text=; [[ ! -f $1 ]] || _clyde_text=${mapfile[$1]}; }
  else
    # zsh needs no subshell for this, but drops the last line breaks.
    _clyde_read() { _clyde_text=; [[ ! -f $1 || ! -r $1 ]] || _clyde_text=$(<"$1"); }
  fi
  _clyde_same() { [[ ${(P)1} == "${(P)2}" ]]; }
  _clyde_real_folder() { _clyde_text=${PWD:A}; }
  _clyde_saved_value() {
    case ${(tP)1} in
      "") _clyde_text= ;;
      *-export*) _clyde_text="=${(P)1}" ;;
      *) _clyde_text="-${(P)1}" ;;
    esac
  }
else
  if ((BASH_VERSINFO[0] >= 5)); then
    _clyde_read() {
      local -a _clyde_parts=()
      [[ ! -f $1 || ! -r $1 ]] || mapfile -d '' -n 1 _clyde_parts <"$1"
      _clyde_text=${_clyde_parts[0]-}
    }
  else
    _clyde_read() { _clyde_text=; [[ ! -f $1 || ! -r $1 ]] || IFS= read -r -d '' _clyde_text <"$1" || :; }
  fi
  # On a lock, this takes a third of the time of `==`. Leaving the C locale warns if the user's own is not installed.
  _clyde_sorts_equal() { local LC_ALL=C; [[ ! ${!1} < ${!2} && ! ${!1} > ${!2} ]]; }
  _clyde_same() { _clyde_sorts_equal "$@" 2>/dev/null; }
  # Only `cd -P` can follow links without a process.
  _clyde_real_folder() {
    local _clyde_here=$PWD OLDPWD
    _clyde_text=$PWD
    while [[ $_clyde_text == /* && ! -L $_clyde_text ]]; do _clyde_text=${_clyde_text%/*}; done
    if [[ -n $_clyde_text && $PWD -ef . ]] && builtin cd -P . 2>/dev/null; then
      _clyde_text=$PWD
      builtin cd -L -- "$_clyde_here" || :
    else
      _clyde_text=$PWD
    fi
  }
  _clyde_saved_value() {
    _clyde_text=${!1+=${!1}}
    # An older bash cannot tell whether a variable is exported.
    if [[ -n $_clyde_text ]] && ((BASH_VERSINFO[0] >= 5)); then
      [[ ${!1@a} == *x* ]] || _clyde_text=-${!1}
    fi
  }
fi

_clyde_value() { eval "_clyde_text=\"\${$1+=}\${$1-}\""; }

# Sets _clyde_manifest to the nearest manifest, as clyde itself would find it.
_clyde_find_manifest() {
  local _clyde_folder _clyde_name _clyde_pattern='"clyde"[[:space:]]*:[[:space:]]*[{]'
  _clyde_real_folder
  _clyde_folder=${_clyde_text%/}
  while :; do
    for _clyde_name in clyde.config.yaml clyde.config.yml clyde.config.json .clyderc .clyderc.yaml .clyderc.yml .clyderc.json; do
      _clyde_manifest=$_clyde_folder/$_clyde_name
      [[ ! -f $_clyde_manifest ]] || return 0
    done
    _clyde_manifest=$_clyde_folder/package.json
    _clyde_read "$_clyde_manifest"
    [[ $_clyde_text != *'"clyde"'* || ! $_clyde_text =~ $_clyde_pattern ]] || return 0
    [[ $_clyde_folder == */* ]] || break
    _clyde_folder=${_clyde_folder%/*}
  done
  _clyde_manifest=
}

# Whether the text of a YAML or JSON file gives the key $2 a value that matches $3.
_clyde_says() {
  local _clyde_pattern="(^|[{,"$'\n\r'"]|"$'\xef\xbb\xbf'")[[:blank:]]*[\"']?$2[\"']?[[:blank:]]*:[[:space:]]*[\"']?($3)"
  [[ $1 == *"$2"* && $1 =~ $_clyde_pattern ]]
}

_clyde_is_off() {
  local _clyde_off='[Ff][Aa][Ll][Ss][Ee]|[Nn][Oo]|0'
  if [[ -n ${CLYDE_SWITCH_PROJECTS-} ]]; then
    [[ $CLYDE_SWITCH_PROJECTS =~ $_clyde_off ]]
  else
    _clyde_read "$_clyde_home/scripts/config-path"
    _clyde_read "$_clyde_text"
    _clyde_says "$_clyde_text" switch_projects "$_clyde_off"
  fi
}

_clyde_set() {
  _clyde_saved_value "$1"
  export "_CLYDE_WAS_$1=$_clyde_text" "_CLYDE_SET_$1==$2" "_CLYDE_NAMES=${_CLYDE_NAMES-}$1 " "$1=$2"
}

# A project's script calls this for each content that was synced: ID PREFIX [NAME VALUE]...
_clyde_offer() {
  [[ -z ${_CLYDE_PREFIX-} && -f ${2%/*}/sealed.json ]] || return 0
  _clyde_read "$_clyde_project/$1.manifest"
  _clyde_same _clyde_text _clyde_declared || return 0
  _clyde_read "$_clyde_project/$1.lock"
  _clyde_same _clyde_text _clyde_locked || return 0

  export _CLYDE_PREFIX="$2"
  _clyde_set PATH "$2/bin${PATH:+:$PATH}"
  _clyde_set MANPATH "$2/share/man:${MANPATH-}"
  _clyde_set XDG_DATA_DIRS "$2/share:${XDG_DATA_DIRS:-/usr/local/share:/usr/share}"
  _clyde_switch_completions add "$2"
  shift 2
  while (($# > 1)); do
    _clyde_set "$1" "$2"
    shift 2
  done
}

_clyde_leave() {
  [[ -n ${_CLYDE_PREFIX-} ]] || return 0
  local _clyde_names=${_CLYDE_NAMES-} _clyde_name _clyde_text _clyde_now _clyde_entry
  while [[ $_clyde_names == *" "* ]]; do
    _clyde_name=${_clyde_names%% *} _clyde_names=${_clyde_names#* }
    [[ $_clyde_name == [A-Za-z_]* && $_clyde_name != *[^A-Za-z0-9_]* ]] || continue
    _clyde_value "$_clyde_name"
    _clyde_now=$_clyde_text
    _clyde_value "_CLYDE_SET_$_clyde_name"
    if [[ "=$_clyde_now" == "$_clyde_text" ]]; then
      _clyde_value "_CLYDE_WAS_$_clyde_name"
      case $_clyde_text in
        "=="*) export "$_clyde_name=${_clyde_text#??}" ;;
        "=-"*) unset "$_clyde_name" && eval "$_clyde_name=\${_clyde_text#??}" ;;
        *) unset "$_clyde_name" ;;
      esac
    else
      # The user has changed it, so a list only loses our entry.
      case $_clyde_name in
        PATH) _clyde_entry=:$_CLYDE_PREFIX/bin: ;;
        MANPATH) _clyde_entry=:$_CLYDE_PREFIX/share/man: ;;
        XDG_DATA_DIRS) _clyde_entry=:$_CLYDE_PREFIX/share: ;;
        *) _clyde_entry= ;;
      esac
      _clyde_now=:${_clyde_now#?}:
      if [[ -n $_clyde_entry && $_clyde_now == *"$_clyde_entry"* ]]; then
        _clyde_now=${_clyde_now%%"$_clyde_entry"*}:${_clyde_now#*"$_clyde_entry"}
        _clyde_now=${_clyde_now#:}
        export "$_clyde_name=${_clyde_now%:}"
      fi
    fi
    unset "_CLYDE_SET_$_clyde_name" "_CLYDE_WAS_$_clyde_name"
  done
  _clyde_switch_completions remove "$_CLYDE_PREFIX"
  unset _CLYDE_PREFIX _CLYDE_NAMES
}

# With an argument it leaves the telling to the next prompt.
_clyde_switch() {
  local _clyde_text _clyde_manifest _clyde_project='' _clyde_declared='' _clyde_locked='' _clyde_now=''
  _clyde_find_manifest
  if [[ -n $_clyde_manifest ]] && ! _clyde_is_off; then
    _clyde_project=$_clyde_home/projects$_clyde_manifest.d
    _clyde_read "$_clyde_manifest"
    _clyde_declared=$_clyde_text
    _clyde_read "$_clyde_project/lockfile"
    _clyde_read "$_clyde_text"
    _clyde_locked=$_clyde_text
    _clyde_read "$_clyde_project/choices.sh"
    _clyde_now=$_clyde_manifest$_clyde_declared$_clyde_locked$_clyde_text
  fi
  # direnv puts back a whole PATH, which may lack our entry.
  [[ -z ${_CLYDE_PREFIX-} || $PATH == *"$_CLYDE_PREFIX"* || -z ${DIRENV_DIFF-} ]] || _clyde_seen=stale
  if ! _clyde_same _clyde_now _clyde_seen; then
    _clyde_seen=$_clyde_now _clyde_untold=
    _clyde_leave
    [[ -z $_clyde_project || ! -f $_clyde_project/choices.sh ]] || . "$_clyde_project/choices.sh"
    [[ -n ${_CLYDE_PREFIX-} ]] || ! _clyde_says "$_clyde_declared" project 'true|True|TRUE' || _clyde_untold=1
  fi
  [[ -n $_clyde_untold && -z ${1-} ]] || return 0
  _clyde_untold=
  printf '%s\n' "clyde: to trust this project and use its tools, run \`clyde sync\`" >&2
}

_clyde_hook() {
  local _clyde_status=$? MATCH MBEGIN MEND match mbegin mend
  [[ -z ${ZSH_VERSION-} ]] || emulate -L zsh
  _clyde_switch "$@"
  return "$_clyde_status"
}

# So that `cd project && make` already has the tools.
_clyde_after_cd() {
  _clyde_hook quietly
}

_clyde_seen=stale _clyde_untold=
if [ -n "${ZSH_VERSION-}" ]; then
  typeset -ga precmd_functions chpwd_functions
  precmd_functions=(${precmd_functions:#_clyde_hook} _clyde_hook)
  chpwd_functions=(${chpwd_functions:#_clyde_after_cd} _clyde_after_cd)
else
  # Through a variable, since PROMPT_COMMAND may be exported to a shell that lacks the function.
  _clyde_at_prompt=_clyde_hook
  [[ ${PROMPT_COMMAND[*]-} == *_clyde_at_prompt* ]] ||
    PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}'${_clyde_at_prompt-}'
  # direnv waits for the prompt, and must go first, or it would later put our entry back.
  for _clyde_name in cd pushd popd; do
    declare -F "$_clyde_name" >/dev/null || eval "function $_clyde_name {
      builtin $_clyde_name \"\$@\" || return
      declare -F _direnv_hook >/dev/null || ! declare -F _clyde_after_cd >/dev/null || _clyde_after_cd || :
    }"
  done
  unset _clyde_name
fi
_clyde_after_cd || :
# The rest of a start-up file may yet put something before the project.
_clyde_seen=stale
