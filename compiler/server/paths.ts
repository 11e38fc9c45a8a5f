// The one name under which the server knows a file.

import fs from 'node:fs';
import path from 'node:path';

/** Absolute and with links resolved, as far as the file or its folders exist. */
export function realPathOf(file: string): string {
  const absolute = path.resolve(file);
  try {
    return fs.realpathSync.native(absolute);
  } catch {
    const folder = path.dirname(absolute);
    return folder === absolute ? absolute : path.join(realPathOf(folder), path.basename(absolute));
  }
}

/** Where the `module` line of `text` says that it is, within its package: `a/b.nt`. */
export function declaredPathOf(text: string): string | undefined {
  const name = /^[ \t\ufeff]*module\s+([^\s;]+)\s*;/m.exec(text)?.[1];
  return name && `${name.replaceAll('.', '/')}.nt`;
}
