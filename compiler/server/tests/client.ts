// An editor for tests and benchmarks. It reads the frames itself, so any stray byte is a failure.

import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';

export const neat = fileURLToPath(new URL('../../../dist/neat.cjs', import.meta.url));

export interface Launch {
  readonly args?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

type Diagnostics = readonly lsp.Diagnostic[];

export class Client {
  readonly folder: string;
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<number | null>;
  readonly published: lsp.PublishDiagnosticsParams[] = [];
  /** The methods of the server's own requests. None is ever answered. */
  readonly asked: string[] = [];
  log = '';
  lastId = 0;
  private readonly documents = new Map<string, TextDocument>();
  private readonly waiting = new Map<number, (reply: lsp.ResponseMessage) => void>();
  private readonly watchers = new Set<() => void>();
  private unread = Buffer.alloc(0);

  constructor(folder: string, { args = [], env = {} }: Launch = {}) {
    this.folder = folder;
    this.child = spawn(neat, ['lsp', ...args], { cwd: folder, env: { ...process.env, ...env } });
    this.ended = new Promise((resolve) => this.child.on('exit', resolve));
    this.child.stdout.on('data', (chunk) => this.read(chunk));
    this.child.stderr.on('data', (chunk) => {
      this.log += chunk;
    });
  }

  async initialize(params: Partial<lsp.InitializeParams> = {}): Promise<lsp.InitializeResult> {
    const plain = { processId: null, rootUri: this.uri('.'), capabilities: {} };
    const result = await this.request<lsp.InitializeResult>('initialize', { ...plain, ...params });
    this.notify('initialized', {});
    return result;
  }

  async stop(): Promise<number | null> {
    await this.request('shutdown');
    this.notify('exit');
    return this.ended;
  }

  /** `name` is a path in the folder, or a URI already. */
  uri(name: string): string {
    return /^\w+:/.test(name) ? name : pathToFileURL(path.resolve(this.folder, name)).href;
  }

  notify(method: string, params?: object): void {
    this.send({ method, params });
  }

  /** An error of the server is thrown, with its `code`. */
  request<Result>(method: string, params?: object): Promise<Result> {
    const id = ++this.lastId;
    this.send({ id, method, params });
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, error }) =>
        error ? reject(Object.assign(new Error(error.message), error)) : resolve(result as Result),
      );
    });
  }

  /** A request of the family `textDocument/`. */
  ask<Result>(feature: string, name: string, params: object = {}): Promise<Result> {
    const textDocument = { uri: this.uri(name) };
    return this.request(`textDocument/${feature}`, { textDocument, ...params });
  }

  /** The same, at the `|` of `marked`, which is a part of the text. */
  askAt<Result>(
    feature: string,
    name: string,
    marked: string,
    params: object = {},
  ): Promise<Result> {
    return this.ask(feature, name, { position: this.position(name, marked), ...params });
  }

  position(name: string, marked: string): lsp.Position {
    const start = this.offsetOf(name, marked.replace('|', ''));
    return this.document(name).positionAt(start + Math.max(0, marked.indexOf('|')));
  }

  text(name: string): string {
    return this.document(name).getText();
  }

  open(name: string, text = fs.readFileSync(new URL(this.uri(name)), 'utf8')): void {
    const uri = this.uri(name);
    this.documents.set(uri, TextDocument.create(uri, 'neat', 1, text));
    this.notify('textDocument/didOpen', {
      textDocument: { uri, languageId: 'neat', version: 1, text },
    });
  }

  close(name: string): void {
    this.documents.delete(this.uri(name));
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** Replaces the first `old` in the text. */
  replace(name: string, old: string, newText: string): void {
    const document = this.document(name);
    const offset = this.offsetOf(name, old);
    const [start, end] = [offset, offset + old.length].map((at) => document.positionAt(at));
    this.apply(name, [{ range: { start, end }, newText }]);
  }

  apply(name: string, edits: readonly lsp.TextEdit[]): void {
    const document = this.document(name);
    const startOf = ({ range }: lsp.TextEdit) => document.offsetAt(range.start);
    const contentChanges = edits
      .toSorted((a, b) => startOf(a) - startOf(b))
      .reverse()
      .map(({ range, newText }) => ({ range, text: newText }));
    TextDocument.update(document, contentChanges, document.version + 1);
    const { uri, version } = document;
    this.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  /** Waits until those of the file's present text satisfy `isAwaited`. */
  diagnostics(name: string, isAwaited = (_list: Diagnostics) => true): Promise<Diagnostics> {
    const uri = this.uri(name);
    return new Promise((resolve) => {
      const watcher = () => {
        const latest = this.published.findLast((params) => params.uri === uri);
        const isCurrent = latest && latest.version === this.documents.get(uri)?.version;
        if (!isCurrent || !isAwaited(latest.diagnostics)) return;
        this.watchers.delete(watcher);
        resolve(latest.diagnostics);
      };
      this.watchers.add(watcher);
      watcher();
    });
  }

  /** Quick fixes are those of the whole check, so their answer tells that it has ended. */
  async settle(name: string): Promise<void> {
    const start = { line: 0, character: 0 };
    await this.ask('codeAction', name, {
      range: { start, end: start },
      context: { diagnostics: [] },
    });
  }

  /** The server and all that descend from it. */
  processIds(): number[] {
    const ids = [this.child.pid ?? 0];
    const parents = fs.readdirSync('/proc').flatMap((id) => {
      const parent = /\) [^ZX] (\d+)/.exec(/^\d+$/.test(id) ? processFile(Number(id), 'stat') : '');
      return parent ? [[Number(id), Number(parent[1])]] : [];
    });
    for (const id of ids)
      ids.push(...parents.filter(([, parent]) => parent === id).map(([it]) => it));
    return ids;
  }

  private document(name: string): TextDocument {
    const document = this.documents.get(this.uri(name));
    if (!document) throw new Error(`${name} is not open`);
    return document;
  }

  private offsetOf(name: string, part: string): number {
    const offset = this.text(name).indexOf(part);
    if (offset < 0) throw new Error(`${name} has no \`${part}\``);
    return offset;
  }

  private send(message: object): void {
    const json = JSON.stringify({ jsonrpc: '2.0', ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  }

  private read(chunk: Buffer): void {
    this.unread = Buffer.concat([this.unread, chunk]);
    for (
      let head = this.unread.indexOf('\r\n\r\n');
      head >= 0;
      head = this.unread.indexOf('\r\n\r\n')
    ) {
      const header = this.unread.toString('utf8', 0, head);
      if (!/^Content-Length: \d+$/.test(header)) throw new Error(`this is no header: ${header}`);
      const end = head + 4 + Number(header.split(' ')[1]);
      if (this.unread.length < end) return;
      const message = JSON.parse(this.unread.toString('utf8', head + 4, end));
      this.unread = this.unread.subarray(end);
      if (message.method === 'textDocument/publishDiagnostics') this.published.push(message.params);
      else if (message.method === undefined) this.waiting.get(message.id)?.(message);
      else if ('id' in message) this.asked.push(message.method);
      for (const watcher of this.watchers) watcher();
    }
  }
}

/** Empty once the process is gone. */
export function processFile(id: number, name: string): string {
  try {
    return fs.readFileSync(`/proc/${id}/${name}`, 'utf8');
  } catch {
    return '';
  }
}
