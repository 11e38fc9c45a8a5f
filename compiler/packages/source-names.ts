// A source string comes from somebody else's package.json, so it is only ever data.

import path from 'node:path';
import { hashOf } from '../system/cache.ts';

/** None of these runs a command that the source names. */
export const allowedTransports = ['file', 'git', 'http', 'https', 'ssh'];

/** Why git must not be given `source`, as the end of a sentence. */
export function sourceProblem(source: string): string | undefined {
  if (source === '') return 'is empty';
  if (/\p{Cc}/u.test(source)) return 'contains a control character';
  if (/^([\w+.-]+:\/\/)?([^/@]*@)?\[?-/.test(source)) return 'starts with `-`, like an option';
  const [, scheme, separator] = /^([\w+.-]*)(::|:\/\/)/.exec(source) ?? [];
  if (scheme === undefined) return undefined;
  if (separator === '://' && [...allowedTransports, 'git+ssh'].includes(scheme)) return undefined;
  return `uses the transport \`${scheme}\`; only ${allowedTransports.join(', ')} are allowed`;
}

export function isRemote(source: string): boolean {
  return /^[^/]*:/.test(source);
}

/** Makes a local path absolute, since `../shapes` differs from one project to the next. */
export function locateSource(source: string): string {
  return isRemote(source) ? source : path.resolve(source);
}

/** One component of a path: a readable hint, and a hash that keeps different sources apart. */
export function cacheNameOf(source: string): string {
  const location = locateSource(source);
  const hint = path.basename(location).replace(/\W+/g, '_').slice(0, 40);
  return `${hint}-${hashOf([location]).slice(0, 32)}`;
}
