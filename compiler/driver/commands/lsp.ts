// `neat lsp`. The server is a bundle of its own, so that no other command pays for its size.

import { createRequire } from 'node:module';
import { settingsOf } from '../arguments/settings.ts';
import type { Session } from '../session.ts';
import { refuseOperands } from './subject.ts';

interface ServerBundle {
  serve(session: Session): Promise<number>;
}

export function lsp(session: Session, operands: readonly string[]): Promise<number> {
  refuseOperands('lsp', operands);
  // A faulty flag is refused here, where the user sees it.
  settingsOf(session.args);
  const server: ServerBundle = createRequire(session.installation.executable)('./server.cjs');
  return server.serve(session);
}
