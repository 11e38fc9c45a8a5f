import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };

export const compilerVersion: string = manifest.version;

/** Where the parts of this compiler are. Nothing is ever written there. */
export interface Installation {
  readonly executable: string;
  /** That of the executable: the place of neat.ini, and what `-S` folders are relative to. */
  readonly folder: string;
  readonly library: string;
  readonly runtime: string;
}

export function installationOf(executable: string): Installation {
  const folder = path.dirname(executable);
  const library = path.join(folder, '..', 'std');
  return { executable, folder, library, runtime: path.join(folder, '..', 'runtime') };
}
