/** A shell would run these, compute with them or refuse them, or else clyde keeps them itself. */
const RESERVED = new Set(
  `PATH MANPATH XDG_DATA_DIRS HOME PWD OLDPWD IFS CDPATH FPATH SHLVL _ UID EUID GID EGID PPID USERNAME GROUPS
  PS0 PS1 PS2 PS3 PS4 PROMPT PROMPT2 PROMPT3 PROMPT4 RPROMPT RPS1 RPS2 SPROMPT PROMPT_COMMAND MAILPATH MAILCHECK
  RANDOM SRANDOM SECONDS LINENO OPTIND HISTCMD HISTSIZE SAVEHIST COLUMNS LINES FUNCNEST KEYTIMEOUT LISTMAX ARGC
  BASHPID BASHOPTS SHELLOPTS EPOCHSECONDS EPOCHREALTIME FUNCNAME PIPESTATUS FILE_PWD CURRENT_FILE
  path manpath cdpath fpath mailpath module_path argv status pipestatus prompt history hostname version umask
  options commands functions aliases parameters signals config precmd_functions chpwd_functions`.split(/\s+/),
);

/** Why a manifest or a package cannot set this variable, if it cannot. */
export function variableRefusal(name: string, value: string): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name) || name === "__proto__") return "is not the name of a variable";
  if (/^_?clyde_/i.test(name)) return "belongs to clyde, whose settings only the user can change";
  if (RESERVED.has(name) || /^(BASH_|ZSH_|fish_|Path$)/.test(name)) return "belongs to the shell";
  return value.includes("\0") ? "cannot hold a NUL character" : undefined;
}
