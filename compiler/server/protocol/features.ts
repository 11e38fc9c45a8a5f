// The requests that the server answers. Those that need only the text are answered in this process,
// so they never wait for a macro.

import * as lsp from 'vscode-languageserver';
import { outline } from '../../queries/outline.ts';
import { inertTreeOf } from '../inert-parse.ts';
import type { Answer, Details, FileEdits, Question, Topic } from '../messages.ts';
import type { Document } from './documents.ts';
import { formattingEdits } from './formatting.ts';
import {
  presentCompletions,
  presentHover,
  presentOutline,
  presentSignatures,
} from './presentation.ts';
import type { Project } from './project.ts';
import { respelt } from './publisher.ts';
import type { Requests } from './requests.ts';
import type { Workspace } from './workspace.ts';

export const featureCapabilities: lsp.ServerCapabilities = {
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  completionProvider: { triggerCharacters: ['.', ':', '$'] },
  definitionProvider: true,
  documentFormattingProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  hoverProvider: true,
  implementationProvider: true,
  inlayHintProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  typeDefinitionProvider: true,
  workspaceSymbolProvider: true,
};

/** One request about a document. */
class Inquiry<Params> {
  readonly document: Document;
  private readonly params: Params;
  private readonly projects: readonly Project[];
  private readonly signal: AbortSignal;

  constructor(
    document: Document,
    params: Params,
    projects: readonly Project[],
    signal: AbortSignal,
  ) {
    this.document = document;
    this.params = params;
    this.projects = projects;
    this.signal = signal;
  }

  /** The project that knows the document best. */
  ask<About extends Topic>(topic: About, more?: Partial<Details<About>>): Promise<Answer<About>> {
    return this.askOne(this.projects[0], topic, more);
  }

  /** The projects that have the document in a dependency. */
  askUsers<About extends Topic>(
    topic: About,
    more?: Partial<Details<About>>,
  ): Promise<Answer<About>[]> {
    const users = this.projects.slice(1);
    return Promise.all(users.map((project) => this.askOne(project, topic, more)));
  }

  private askOne<About extends Topic>(project: Project, topic: About, more?: object) {
    const question = { ...this.params, ...more, topic, path: this.document.path };
    return project.ask(question as unknown as Question, this.signal) as Promise<Answer<About>>;
  }
}

export function serveFeatures(
  connection: lsp.Connection,
  workspace: Workspace,
  requests: Requests,
) {
  const { open } = workspace;
  const abilities = () => requests.client.textDocument ?? {};
  const serve =
    <Params extends { readonly textDocument: lsp.TextDocumentIdentifier }, Result>(
      work: (inquiry: Inquiry<Params>, params: Params) => Result | Promise<Result>,
    ) =>
    (params: Params, token: lsp.CancellationToken): Promise<Result | null> => {
      const { uri } = params.textDocument;
      const document = open.get(uri) ?? open.fromDisk(uri);
      return requests.run(document, token, (signal) =>
        document
          ? work(new Inquiry(document, params, workspace.projectsFor(document), signal), params)
          : null,
      );
    };
  const respell = (locations: readonly lsp.Location[]) =>
    distinct(locations).map(({ uri, range }) => ({ uri: open.uriOf(uri), range }));
  const editOf = (changes: readonly FileEdits[]): lsp.WorkspaceEdit => ({
    changes: Object.fromEntries(changes.map(({ uri, edits }) => [open.uriOf(uri), edits])),
  });
  const everywhere = async (
    inquiry: Inquiry<unknown>,
    topic: 'references' | 'implementations',
    more = {},
  ) =>
    respell((await Promise.all([inquiry.ask(topic, more), inquiry.askUsers(topic, more)])).flat(2));

  connection.onHover(serve(async (it) => presentHover(await it.ask('hover'), abilities())));
  connection.onCompletion(
    serve(async (it) => presentCompletions(await it.ask('completion'), abilities())),
  );
  connection.onSignatureHelp(
    serve(async (it) => presentSignatures(await it.ask('signature'), abilities())),
  );
  connection.onDefinition(serve(async (it) => respell(await it.ask('definition'))));
  connection.onTypeDefinition(serve(async (it) => respell(await it.ask('typeDefinition'))));
  connection.onImplementation(serve((it) => everywhere(it, 'implementations')));
  connection.onReferences(
    serve((it, { context }) =>
      everywhere(it, 'references', { withDeclaration: context?.includeDeclaration ?? true }),
    ),
  );
  connection.onDocumentHighlight(serve((it) => it.ask('highlights')));
  connection.languages.inlayHint.on(serve((it) => it.ask('hints')));
  connection.onPrepareRename(serve((it) => it.ask('prepareRename')));
  connection.onRenameRequest(
    serve(async (it) => {
      const own = await it.ask('rename');
      return editOf([...(await it.askUsers('followRename')).flat(), ...own]);
    }),
  );
  connection.onCodeAction(
    serve(async (it, { context }) => {
      if (context?.only?.includes(lsp.CodeActionKind.QuickFix) === false) return [];
      return (await it.ask('fixes')).map(({ title, diagnostic, isPreferred, changes }) => ({
        title,
        kind: lsp.CodeActionKind.QuickFix,
        diagnostics: [respelt(diagnostic, open)],
        isPreferred,
        edit: editOf(changes),
      }));
    }),
  );
  connection.onDocumentSymbol(
    serve(({ document: { file, text, soundBodies } }) =>
      presentOutline(outline(inertTreeOf(file, soundBodies)), text.uri, abilities()),
    ),
  );
  connection.onDocumentFormatting(serve(({ document }) => formattingEdits(document)));
  connection.onWorkspaceSymbol(({ query }, token) =>
    requests.run(undefined, token, async (signal) => {
      const asked = workspace
        .allProjects()
        .map((project) => project.ask({ topic: 'symbols', query }, signal));
      const symbols = (await Promise.all(asked)).flat() as Answer<'symbols'>;
      const byPlace = new Map(symbols.map((symbol) => [JSON.stringify(symbol.location), symbol]));
      return Array.from(byPlace.values(), (symbol) => ({
        ...symbol,
        location: respell([symbol.location])[0],
      }));
    }),
  );
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
