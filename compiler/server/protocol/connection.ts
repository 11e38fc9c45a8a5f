// A session of the language server protocol, on standard input and output.

import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';
import { type FlagName, flags } from '../../driver/arguments/flags.ts';
import type { Arguments } from '../../driver/arguments/parse.ts';
import { compilerVersion } from '../../driver/installation.ts';
import type { Session } from '../../driver/session.ts';
import { pathOfUri } from './documents.ts';
import { featureCapabilities, serveFeatures } from './features.ts';
import { collectGarbageRegularly } from './garbage.ts';
import { Requests } from './requests.ts';
import { Workspace } from './workspace.ts';

/** In milliseconds: between two looks for a package.json, and for the last answers to get out. */
const delays = { projects: 2000, farewell: 50 };

const watchers = ['**/*.nt', '**/*.h', '**/package.json', '**/package-lock.json'].map(
  (globPattern) => ({ globPattern }),
);

/** Gives the exit status. */
export function serve({ args, installation }: Session): Promise<number> {
  const connection = lsp.createConnection(
    new lsp.StreamMessageReader(process.stdin),
    new lsp.StreamMessageWriter(process.stdout),
  );
  const setup = { executable: installation.executable, flags: wordsOf(args), runsMacros: true };
  const workspace = new Workspace(setup, installation.library, (params) => {
    connection.sendDiagnostics(params).catch(() => {});
  });
  const requests = new Requests();
  serveLifetime(connection, workspace, requests);
  serveChanges(connection, workspace, requests);
  serveFeatures(connection, workspace, requests);
  collectGarbageRegularly();
  process.on('exit', () => void workspace.stop());
  return new Promise((resolve) => {
    const exit = async () => {
      await sleep(delays.farewell);
      const status = requests.state === 'shut down' ? 0 : 1;
      requests.state = 'shut down';
      await workspace.stop();
      resolve(status);
    };
    connection.onNotification(lsp.ExitNotification.type, exit);
    process.stdin.on('end', () => sleep(delays.farewell).then(exit)).on('error', exit);
    process.stdout.on('error', exit);
    connection.listen();
  });
}

function wordsOf(args: Arguments): string[] {
  return flags.flatMap(({ long, letter, value }) =>
    args.all((long ?? letter) as FlagName).map((given) => {
      if (long === undefined) return `-${letter}${given}`;
      return value === undefined ? `--${long}` : `--${long}=${given}`;
    }),
  );
}

/** Reads `{ "macros": false }`, alone or under the key `neat`. */
function macrosSetting(settings: unknown): boolean | undefined {
  if (typeof settings !== 'object' || settings === null) return undefined;
  if ('macros' in settings && typeof settings.macros === 'boolean') return settings.macros;
  return 'neat' in settings ? macrosSetting(settings.neat) : undefined;
}

function serveLifetime(connection: lsp.Connection, workspace: Workspace, requests: Requests): void {
  connection.onInitialize((params) => {
    const { workspaceFolders, rootUri, rootPath, initializationOptions } = params;
    requests.client = params.capabilities ?? {};
    requests.state = 'serving';
    const root = rootUri ?? (rootPath && pathToFileURL(rootPath).href);
    const folders = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : [root];
    workspace.allowMacros(macrosSetting(initializationOptions) ?? true);
    for (const uri of folders) if (uri) workspace.open.addFolder(uri);
    return {
      serverInfo: { name: 'neat', version: compilerVersion },
      capabilities: {
        positionEncoding: 'utf-16',
        textDocumentSync: {
          openClose: true,
          change: lsp.TextDocumentSyncKind.Incremental,
          save: true,
        },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
        ...featureCapabilities,
      },
    };
  });
  connection.onInitialized(() => {
    const arrange = () => requests.state === 'serving' && workspace.arrange([], []);
    // Some editors send their settings next, and those may turn macros off.
    setTimeout(arrange, delays.farewell);
    setInterval(arrange, delays.projects);
    // The analysers look at the disk by themselves, so nothing waits for the reply.
    if (requests.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      connection.client
        .register(lsp.DidChangeWatchedFilesNotification.type, { watchers })
        .catch(() => {});
    }
  });
  connection.onShutdown(() => {
    requests.state = 'shut down';
    void workspace.stop();
  });
}

function serveChanges(connection: lsp.Connection, workspace: Workspace, requests: Requests): void {
  const { open } = workspace;
  const on = <Params>(
    type: lsp.ProtocolNotificationType<Params, unknown>,
    handle: (params: Params) => void,
  ) =>
    connection.onNotification(type.method, (params: Params) => {
      if (requests.state === 'serving') handle(params);
    });
  const look = (uris: readonly string[], isSave: boolean) =>
    workspace.look({ kind: 'look', paths: uris.flatMap((uri) => pathOfUri(uri) ?? []), isSave });

  on(lsp.DidOpenTextDocumentNotification.type, ({ textDocument }) => {
    workspace.changed(open.add(textDocument));
  });
  on(lsp.DidChangeTextDocumentNotification.type, ({ textDocument, contentChanges }) => {
    const document = open.get(textDocument.uri);
    if (!document) return;
    requests.outdate(document);
    document.edit(contentChanges, textDocument.version);
    workspace.changed(document);
  });
  on(lsp.DidCloseTextDocumentNotification.type, ({ textDocument }) => {
    const document = open.get(textDocument.uri);
    if (!document) return;
    requests.outdate(document);
    workspace.closed(document);
  });
  on(lsp.DidSaveTextDocumentNotification.type, ({ textDocument }) =>
    look([textDocument.uri], true),
  );
  on(lsp.DidChangeWatchedFilesNotification.type, ({ changes }) =>
    look(
      changes.map(({ uri }) => uri),
      false,
    ),
  );
  on(lsp.DidChangeConfigurationNotification.type, ({ settings }) => {
    const runsMacros = macrosSetting(settings);
    if (runsMacros !== undefined) workspace.allowMacros(runsMacros);
  });
  on(lsp.DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
    for (const { uri } of event.removed) open.removeFolder(uri);
    for (const { uri } of event.added) open.addFolder(uri);
    workspace.arrange([], []);
  });
}
