import path from 'node:path';
import { manifestName } from '../../packages/manifest.ts';
import { refuse } from '../../system/failure.ts';
import { isFile, makeFolder, printOut, writeOutput } from '../../system/files.ts';
import { formatCommand } from '../../system/processes.ts';
import { compilerVersion } from '../installation.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';
import { refuseOperands } from './subject.ts';

const mainModule = `module main;

macro import std.macro.assert;

import std.stdio;

/// The line that greets \`name\`.
string greeting(string name) => "Hello $name";

unittest {
    assert(greeting("Neat") == "Hello Neat");
}

void main() {
    print(greeting("World"));
}
`;

/** Files that exist already are kept. */
export function init(_session: Session, operands: readonly string[]): number {
  refuseOperands('init', operands.slice(1));
  const [folder = '.'] = operands;
  const manifestPath = path.join(folder, manifestName);
  if (isFile(manifestPath)) {
    refuse(
      `\`${manifestPath}\` exists already`,
      'start a project in a new folder: `neat init NAME`',
    );
  }
  const name = path.basename(path.resolve(folder)).replace(/[^\p{L}\p{N}_-]+/gu, '-') || 'app';
  // The executable must not be called like the source folder beside it.
  const binary = name === 'src' || name === 'doc' ? 'app' : name;
  const manifest = {
    name,
    type: 'binary',
    source: 'src',
    main: 'src/main.nt',
    binary,
    compilerVersion,
    dependencies: {},
    sources: {},
  };
  makeFolder(path.join(folder, 'src'));
  for (const [file, content] of [
    ['src/main.nt', mainModule],
    ['.gitignore', `/${binary}\n/${binary}.exe\n/doc/\n`],
    [manifestName, `${JSON.stringify(manifest, undefined, 4)}\n`],
  ]) {
    const target = path.join(folder, file);
    if (isFile(target)) continue;
    writeOutput(target, content);
    printOut(`Created ${target}\n`);
  }
  const enter = folder === '.' ? '' : `${formatCommand({ program: 'cd', args: [folder] })} && `;
  printOut(`Next: ${enter}neat run\n`);
  return exitStatus.success;
}
