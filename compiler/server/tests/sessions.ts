// What the tests of the server share.

import type * as lsp from 'vscode-languageserver';
import type { Workspace } from '../../driver/tests/workspace.ts';
import { Client, processFile } from './client.ts';

interface Test {
  teardown(action: () => void): void;
}

export function launch(t: Test, space: Workspace, args: readonly string[] = []): Client {
  const client = new Client(space.folder, { args, env: space.environment });
  t.teardown(() => void client.child.kill());
  return client;
}

export async function connect(
  t: Test,
  space: Workspace,
  params: Partial<lsp.InitializeParams> = {},
) {
  const client = launch(t, space);
  await client.initialize(params);
  return client;
}

/** `LINE:COLUMN message`, counted from 0. */
export function brief(diagnostics: readonly lsp.Diagnostic[]): string[] {
  return diagnostics.map(
    ({ range: { start }, message }) => `${start.line}:${start.character} ${message.split('\n')[0]}`,
  );
}

export const isClean = (diagnostics: readonly lsp.Diagnostic[]) => diagnostics.length === 0;

export const has = (pattern: RegExp) => (diagnostics: readonly lsp.Diagnostic[]) =>
  diagnostics.some(({ message }) => pattern.test(message));

export async function until(condition: () => boolean): Promise<void> {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 20));
}

export function isAlive(processId: number): boolean {
  return /\) [^ZX] /.test(processFile(processId, 'stat'));
}
