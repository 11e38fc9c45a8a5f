import { resolveProject } from '../../packages/resolve.ts';
import { printOut } from '../../system/files.ts';
import { readProjectManifest, resolveOptions } from '../project.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';

export function update(session: Session, names: readonly string[]): number {
  const manifest = readProjectManifest(session);
  const update = names.length === 0 ? 'all' : names;
  const resolved = resolveProject(manifest, { ...resolveOptions(session), update });
  const needs = [manifest, ...resolved].flatMap(({ dependencies }) => dependencies);
  const moves = resolved.flatMap(({ source, version, previous }) => {
    const name = needs.find((need) => need.source === source)?.name;
    return version === previous ? [] : [`${name} ${previous ?? '(new)'} -> ${version}\n`];
  });
  printOut(moves.join('') || 'Everything is up to date.\n');
  return exitStatus.success;
}
