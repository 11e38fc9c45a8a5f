// A build of the whole program, which leaves a record if the next one could be a patch.

import type { Steps } from '../../system/processes.ts';
import { buildExecutable } from '../back-end.ts';
import { type Checked, checkSubject } from '../front-end.ts';
import type { Session } from '../session.ts';
import { Journal } from './lookups.ts';
import { type Order, toolsOf, writeRecord } from './record.ts';
import { Recorder } from './recorder.ts';

export interface WholeBuild {
  readonly checked: Checked;
  /** They give the path of the executable. */
  steps(): Steps<string>;
}

/** Checks the program and reports its warnings. `key` is that of its record, if it may have one. */
export function startWholeBuild(
  session: Session,
  order: Order,
  key: string | undefined,
): WholeBuild {
  const { subject, settings, entry, unittestPackages } = order;
  const journal = key === undefined ? undefined : new Journal();
  const request = { needsMain: entry === 'main', unittestPackages, tracker: journal };
  const checked = checkSubject(session, subject, settings, request);
  const job = { ...checked, entry };
  const recorder = journal && new Recorder(journal);
  if (key === undefined || !recorder?.isWorthwhile(checked)) {
    return { checked, steps: () => buildExecutable(session, job) };
  }
  const steps = () =>
    buildExecutable(session, job, {
      keys: recorder.keys,
      keep(toolchain, units, summary) {
        const record = recorder.record(session, checked, {
          tools: toolsOf(toolchain),
          objects: units.map((unit) => unit.key),
          patched: 0,
          warnings: [...recorder.recordWarnings(checked.warnings).values()],
          keepsOrder: true,
          summary,
        });
        writeRecord(session, key, record);
        session.timings.finished('record');
      },
    });
  return { checked, steps };
}
