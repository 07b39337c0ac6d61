// A program's command line, with a place for each of its two files.
export const [INPUT, OUTPUT] = ['{input}', '{output}'];

/** So that the shell takes it as it is, within the quotes that are open there, if any. */
function quotedPath(path: string, open: string): string {
  if (/^[\w./-]+$/.test(path)) return path;
  if (process.platform === 'win32') return open === '"' ? path : `"${path}"`;
  if (open === '"') return path.replace(/["$`\\]/g, '\\$&');
  const inner = path.replaceAll("'", `'\\''`);
  return open ? inner : `'${inner}'`;
}

export function withPaths(command: string, paths: { input: string; output: string }): string {
  let [open, isEscaped] = ['', false];
  return command.replace(/\{(input|output)\}|./gs, (piece, name?: keyof typeof paths) => {
    if (name) return quotedPath(paths[name], open);
    if (!isEscaped && `"'`.includes(piece)) open = open === piece ? '' : open || piece;
    isEscaped = !isEscaped && piece === '\\' && open !== "'";
    return piece;
  });
}
