import { describeMove } from '../../packages/lock-file.ts';
import { resolveProject } from '../../packages/resolve.ts';
import { printOut } from '../../system/files.ts';
import { readProjectManifest, resolveOptions } from '../project.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';

export function update(session: Session, names: readonly string[]): number {
  const manifest = readProjectManifest(session);
  const update = names.length === 0 ? 'all' : names;
  const { packages } = resolveProject(manifest, { ...resolveOptions(session), update });
  const needs = [manifest, ...packages].flatMap(({ dependencies }) => dependencies);
  const moves = packages.flatMap(({ source, pin, previous }) => {
    const name = needs.find((need) => need.source === source)?.name;
    const move = pin && describeMove(previous, pin);
    return move === undefined ? [] : [`${name} ${move}\n`];
  });
  printOut(moves.join('') || 'Everything is up to date.\n');
  return exitStatus.success;
}
