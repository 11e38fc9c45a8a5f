// A macro is registered by running it, which the second reading of a file must not do again.

import { CompileError } from '../../source/diagnostic.ts';
import type { ParseHost, SyntaxMacro } from '../hooks.ts';

/** Passes the questions of the first reading on to `host`, and answers those of the second alike. */
export function replayable(host: ParseHost): { first: ParseHost; second: ParseHost } {
  const registered = new Map<number, readonly SyntaxMacro[]>();
  const imported = new Map<number, readonly SyntaxMacro[]>();
  const combined = new Map<number, readonly SyntaxMacro[]>();
  const first: ParseHost = {
    ...host,
    importMacros(module, above) {
      const macros = host.importMacros(module, above);
      imported.set(module.span.start, macros);
      return macros;
    },
    registerMacros(name, above) {
      const macros = host.registerMacros(name, above);
      registered.set(name.span.start, macros);
      return macros;
    },
    combineMacros(active, above) {
      const macros = host.combineMacros?.(active, above) ?? active;
      combined.set(above.entries.at(-1)?.span.start ?? 0, macros);
      return macros;
    },
  };
  const second: ParseHost = {
    // A file with errors is no longer trusted to parse.
    bodies: host.bodies === 'deferred' ? 'releasable' : (host.bodies ?? 'kept'),
    soundBodies: host.soundBodies,
    importMacros: (module, above) =>
      imported.get(module.span.start) ?? host.importMacros(module, above),
    registerMacros(name) {
      const macros = registered.get(name.span.start);
      if (!macros) throw new CompileError([]);
      return macros;
    },
    combineMacros: (active, above) => combined.get(above.entries.at(-1)?.span.start ?? 0) ?? active,
  };
  return { first, second };
}
