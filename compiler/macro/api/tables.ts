// Building parts of the API from functions that give the compiler's own values.

import type { Outgoing } from '../user/values.ts';
import type { Api } from './index.ts';

/** Passes each result through `share`. */
export function sharing<Result>(
  share: (result: Result) => Outgoing,
  functions: Record<string, (...args: never[]) => Result>,
): Api {
  const entries = Object.entries(functions);
  return Object.fromEntries(
    entries.map(([name, make]) => [name, (...args: never[]) => share(make(...args))]),
  );
}
