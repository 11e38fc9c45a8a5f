// Starts `neat lsp`. In a folder that is not trusted, macros are off and the folder's own settings
// are ignored, so opening it runs nothing that it holds.

import os from 'node:os';
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

interface Settings {
  readonly path: string;
  readonly arguments: readonly string[];
  readonly macros: boolean;
}

let client: LanguageClient | undefined;
/** Restarts wait for each other, or two quick changes of a setting would leave two servers. */
let lastRestart = Promise.resolve();

function setting<Name extends keyof Settings>(name: Name): Settings[Name] | undefined {
  const settings = vscode.workspace.getConfiguration('neat');
  if (vscode.workspace.isTrusted) return settings.get(name);
  const values = settings.inspect<Settings[Name]>(name);
  return values?.globalValue ?? values?.defaultValue;
}

async function start(): Promise<void> {
  const { isTrusted } = vscode.workspace;
  const command = setting('path') || 'neat';
  const server = {
    command,
    args: ['lsp', ...(setting('arguments') ?? [])],
    // A relative path, here or in PATH, would else lead into the folder.
    options: isTrusted ? {} : { cwd: os.homedir() },
  };
  client = new LanguageClient('neat', 'Neat', server, {
    documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: 'neat' })),
    initializationOptions: { macros: isTrusted && setting('macros') },
  });
  try {
    await client.start();
  } catch {
    client = undefined;
    vscode.window.showErrorMessage(
      `Cannot start "${command} lsp". Install Neat, or name the compiler in the setting neat.path.`,
    );
  }
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  // A server that has died cannot be stopped, and needs no stopping.
  await running?.dispose().catch(() => {});
}

function restart(): Promise<void> {
  lastRestart = lastRestart.then(stop).then(start);
  return lastRestart;
}

export function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand('neat.restart', restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((event) =>
      event.affectsConfiguration('neat') ? restart() : undefined,
    ),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return lastRestart.then(stop);
}
