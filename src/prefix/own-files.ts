const OWN_FILE = [
  /^bin\/clyde(tools)?(\.exe|\.cmd)?$/,
  /^share\/man\/man1\/clyde(tools)?\.1$/,
  /^share\/bash-completion\/completions\/clyde(tools)?$/,
  /^share\/zsh-completions\/_clyde(tools)?$/,
  /^share\/fish\/vendor_completions\.d\/clyde(tools)?\.fish$/,
];

/** Whether a path in the prefix belongs to clyde itself, not to a package or the user. */
export function isProgramFile(path: string): boolean {
  return path.includes("clyde") && OWN_FILE.some((pattern) => pattern.test(path));
}
