// Starts `neat lsp`. In a folder that is not trusted, macros are off and the folder's own settings
// are ignored, so opening it runs nothing that it holds.

const os = require('node:os');
const vscode = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;
/** Restarts wait for each other, or two quick changes of a setting would leave two servers. */
let lastRestart = Promise.resolve();

function setting(name) {
  const settings = vscode.workspace.getConfiguration('neat');
  if (vscode.workspace.isTrusted) return settings.get(name);
  const { globalValue, defaultValue } = settings.inspect(name);
  return globalValue ?? defaultValue;
}

async function start() {
  const { isTrusted } = vscode.workspace;
  const command = setting('path') || 'neat';
  const server = {
    command,
    args: ['lsp', ...setting('arguments')],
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

async function stop() {
  const running = client;
  client = undefined;
  // A server that has died cannot be stopped, and needs no stopping.
  await running?.dispose().catch(() => {});
}

function restart() {
  lastRestart = lastRestart.then(stop).then(start);
  return lastRestart;
}

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.commands.registerCommand('neat.restart', restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((event) =>
      event.affectsConfiguration('neat') ? restart() : undefined,
    ),
  );
  return restart();
};

exports.deactivate = () => lastRestart.then(stop);
