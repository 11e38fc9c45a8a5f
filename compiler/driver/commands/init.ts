import path from 'node:path';
import { manifestName } from '../../packages/manifest.ts';
import { refuse } from '../../system/failure.ts';
import { isFile, makeFolder, printOut, writeOutput } from '../../system/files.ts';
import { formatCommand } from '../../system/processes.ts';
import { compilerVersion } from '../installation.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';
import { refuseOperands } from './subject.ts';

const greeting = `/// The line that greets \`name\`.
string greeting(string name) => "Hello $name";

unittest {
    assert(greeting("Neat") == "Hello Neat");
}
`;

const mainModule = `module main;

macro import std.macro.assert;

import std.stdio;

${greeting}
void main() {
    print(greeting("World"));
}
`;

/** What sets a new program apart from a new library. */
interface Template {
  /** The keys of package.json that say what is built. */
  readonly keys: Readonly<Record<string, string>>;
  readonly module: string;
  readonly code: string;
  readonly ignored: readonly string[];
  readonly nextCommand: string;
}

function programTemplate(name: string): Template {
  // The executable must not be called like the source folder beside it.
  const binary = name === 'src' || name === 'doc' ? 'app' : name;
  return {
    keys: { type: 'binary', source: 'src', main: 'src/main.nt', binary },
    module: 'main',
    code: mainModule,
    ignored: [binary, `${binary}.exe`, 'doc/'],
    nextCommand: 'run',
  };
}

function libraryTemplate(name: string): Template {
  const module = name.replace(/\W+/g, '_').replace(/^(?=\d)/, '_');
  return {
    keys: { type: 'library', source: 'src' },
    module,
    code: `module ${module};\n\nmacro import std.macro.assert;\n\n${greeting}`,
    ignored: ['doc/'],
    nextCommand: 'unittest',
  };
}

/** Files that exist already are kept. */
export function init(session: Session, operands: readonly string[]): number {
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
  const template = session.args.has('lib') ? libraryTemplate(name) : programTemplate(name);
  const manifest = { name, ...template.keys, compilerVersion, dependencies: {}, sources: {} };
  makeFolder(path.join(folder, 'src'));
  for (const [file, content] of [
    [`src/${template.module}.nt`, template.code],
    ['.gitignore', template.ignored.map((file) => `/${file}\n`).join('')],
    [manifestName, `${JSON.stringify(manifest, undefined, 4)}\n`],
  ]) {
    const target = path.join(folder, file);
    if (isFile(target)) continue;
    writeOutput(target, content);
    printOut(`Created ${target}\n`);
  }
  const enter = folder === '.' ? '' : `${formatCommand({ program: 'cd', args: [folder] })} && `;
  printOut(`Next: ${enter}neat ${template.nextCommand}\n`);
  return exitStatus.success;
}
