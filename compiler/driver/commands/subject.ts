// What a command works on: one file, the project's program, or all of the project.

import path from 'node:path';
import { isNeatManifest, manifestName } from '../../packages/manifest.ts';
import { closestName } from '../../source/spelling.ts';
import { refuse } from '../../system/failure.ts';
import { isFile, isFolder, readBytes } from '../../system/files.ts';
import { commandNames } from '../arguments/help.ts';
import type { Subject } from '../front-end.ts';
import { packagesForFile, rootPackage } from '../package-set.ts';
import { loadProject, readProjectManifest } from '../project.ts';
import type { Session } from '../session.ts';
import { Sources } from '../sources.ts';

/** A subject with a `main`, and the file that it is built into by default. */
export interface ProgramSubject extends Subject {
  readonly output: string;
}

export function refuseOperands(command: string, surplus: readonly string[]): void {
  if (surplus.length === 0) return;
  refuse(
    `\`neat ${command}\` does not take \`${surplus[0]}\``,
    command === 'build' && surplus[0]?.endsWith('.nt')
      ? `to build one file, write \`neat ${surplus[0]}\``
      : `see \`neat ${command} --help\``,
  );
}

export function fileSubject(
  session: Session,
  [file = '', second]: readonly string[],
): ProgramSubject {
  if (!file.includes('.') && !isFile(file) && !isFile(`${file}.nt`)) {
    const close = file === 'test' ? 'unittest' : closestName(file, commandNames);
    const help = close ? `did you mean \`neat ${close}\`?` : '`neat --help` lists the commands';
    if (close || !(file.includes('/') || isFolder(file)))
      refuse(`there is no file or command \`${file}\``, help);
  }
  if (second !== undefined) {
    refuse(
      `expected one file, but found \`${file}\` and \`${second}\``,
      second.endsWith('.nt')
        ? 'name only the file with `main`; the others are found by their imports'
        : "the program's arguments go after `--`, and an object file after `-L`",
    );
  }
  const sources = new Sources(session, packagesForFile(session));
  return { sources, root: sources.locate(file), output: path.parse(file).name };
}

/** A file of the project sees the project's dependencies. */
export function fileInProject(session: Session, operands: readonly string[]): ProgramSubject {
  const [file = ''] = operands;
  const project = operands.length === 1 && isNeatProject() ? loadProject(session) : undefined;
  const home = project?.packages.holding(path.resolve(file));
  if (project === undefined || home === undefined) return fileSubject(session, operands);
  const sources = new Sources(session, project.packages);
  return { sources, root: sources.locate(file), output: path.parse(file).name };
}

function isNeatProject(): boolean {
  return isFile(manifestName) && isNeatManifest(readBytes(manifestName));
}

export function projectProgram(session: Session): ProgramSubject {
  const manifest = readProjectManifest(session);
  const { main, binary } =
    manifest.program ??
    refuse(
      'cannot build a binary for a non-binary package',
      'a library is for `neat check` and `neat unittest`',
      `for a program, set \`"type": "binary"\` and \`"main"\` in ${manifestName}`,
    );
  const { packages } = loadProject(session, manifest);
  const sources = new Sources(session, packages);
  return { sources, root: sources.locate(main, packages.named(rootPackage)), output: binary };
}

export function wholeProject(session: Session): Subject {
  const { packages } = loadProject(session);
  const sources = new Sources(session, packages);
  const [home] = packages.all;
  return { sources, root: sources.importingAll(home) };
}
