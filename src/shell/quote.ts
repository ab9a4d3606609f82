export function quoteForSh(text: string): string {
  return /^[\w./@:+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function quoteForFish(text: string): string {
  return /^[\w./@:+-]+$/.test(text) ? text : `'${text.replace(/['\\]/g, "\\$&")}'`;
}

export function quoteForNu(text: string): string {
  const escaped = text.replace(/["\\]/g, "\\$&");
  return `"${escaped.replace(/\p{Cc}/gu, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`)}"`;
}

/**
 * Always ASCII: Windows PowerShell reads a script or a pipe in a legacy code page, and takes curly quotes for
 * quotes.
 */
export function quoteForPowerShell(text: string): string {
  if (/^[ -~]*$/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  const escaped = text.replace(/["$`]/g, "`$&");
  return `"${escaped.replace(/[^ -~]/g, (unit) => `$([char]0x${unit.charCodeAt(0).toString(16)})`)}"`;
}

/** Git Bash writes `C:\x` as `/c/x`, since the colon would split a list. */
export function forPosixShell(path: string): string {
  const drive = /^([a-z]):\\/i.exec(path)?.[1];
  return drive ? `/${drive.toLowerCase()}${path.slice(2).replaceAll("\\", "/")}` : path;
}
