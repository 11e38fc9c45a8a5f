// `neat debug`: builds with `-g`, and starts gdb with the printers for Neat's values.

import path from 'node:path';
import { refuse } from '../../system/failure.ts';
import { findProgram } from '../../system/processes.ts';
import { settingsOf } from '../arguments/settings.ts';
import { statusOf } from '../execute.ts';
import type { Session } from '../session.ts';
import { produce } from './build.ts';
import { fileInProject, projectProgram } from './subject.ts';

export async function debug(session: Session, operands: readonly string[]): Promise<number> {
  const { args, installation, runner } = session;
  if (settingsOf(args).target.system !== 'linux') {
    refuse('`neat debug` runs programs for Linux only', 'leave out `-target windows`');
  }
  const gdb =
    findProgram('gdb') ?? refuse('`neat debug` needs gdb', 'install it: `sudo apt install gdb`');
  args.add({ letter: 'g' }, '');
  const subject = operands.length > 0 ? fileInProject(session, operands) : projectProgram(session);
  const executable = await produce(session, subject, undefined);
  const printers = path.join(installation.runtime, 'gdb', 'neat.py');
  const words = ['-q', '-x', printers, ...args.all('gdb'), '--args', executable, ...args.extra];
  return statusOf(await runner.runInForeground({ program: gdb, args: words }));
}
