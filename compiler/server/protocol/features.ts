// The requests that the server answers.

import * as lsp from 'vscode-languageserver';
import type { Answer, Details, FileEdits, Question, Topic } from '../messages.ts';
import type { Document } from './documents.ts';
import type { Project } from './project.ts';
import { respelt } from './publisher.ts';
import type { Requests } from './requests.ts';
import type { Workspace } from './workspace.ts';

export const featureCapabilities: lsp.ServerCapabilities = {
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
};

export function serveFeatures(
  connection: lsp.Connection,
  workspace: Workspace,
  requests: Requests,
) {
  const { open } = workspace;
  const ask = <About extends Topic>(
    project: Project,
    topic: About,
    details: Details<About>,
    signal: AbortSignal,
  ) => project.ask({ topic, ...details } as Question, signal) as Promise<Answer<About>>;
  const editOf = (changes: readonly FileEdits[]): lsp.WorkspaceEdit => ({
    changes: Object.fromEntries(changes.map(({ uri, edits }) => [open.uriOf(uri), edits])),
  });

  connection.onCodeAction(({ textDocument, range, context }, token) => {
    const document: Document | undefined = open.get(textDocument.uri);
    return requests.run(document, token, async (signal) => {
      const [project] = document ? workspace.projectsOf(document) : [];
      if (!document || !project || context?.only?.includes('quickfix') === false) return [];
      const fixes = await ask(project, 'fixes', { path: document.path, range }, signal);
      return fixes.map(({ title, diagnostic, isPreferred, changes }) => ({
        title,
        kind: lsp.CodeActionKind.QuickFix,
        diagnostics: [respelt(diagnostic, open)],
        isPreferred,
        edit: editOf(changes),
      }));
    });
  });
}
