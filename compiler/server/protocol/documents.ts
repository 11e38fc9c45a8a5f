// The files that are open in the editor, and the names by which the editor knows a file.

import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { decodeSource } from '../../source/decode.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { SourceFile } from '../../source/file.ts';
import { SoundBodies } from '../../syntax/sound-bodies.ts';
import { contains, isFile, readBytes } from '../../system/files.ts';
import { realPathOf } from '../paths.ts';
import { fileOfBuffer } from '../positions.ts';

/** No file can be there. */
export const untitledFolder = '/dev/null/';

/** Absent for a URI that names no file of this machine. */
export function pathOfUri(uri: string): string | undefined {
  try {
    const file = fileURLToPath(uri);
    return file.includes('\0') ? undefined : realPathOf(file);
  } catch {
    return undefined;
  }
}

export class Document {
  readonly text: TextDocument;
  /** For a buffer without a file, a path that no file has. */
  readonly path: string;
  readonly isUntitled: boolean;
  readonly soundBodies = new SoundBodies();
  private source: SourceFile | undefined;

  constructor({ uri, version, text }: lsp.TextDocumentItem, untitledPath: string) {
    const real = pathOfUri(uri);
    this.text = TextDocument.create(uri, 'neat', version, text);
    this.path = real ?? untitledPath;
    this.isUntitled = real === undefined;
  }

  get file(): SourceFile {
    this.source ??= fileOfBuffer(0, this.path, this.text.getText());
    return this.source;
  }

  edit(changes: lsp.TextDocumentContentChangeEvent[], version: number): void {
    TextDocument.update(this.text, changes, version);
    this.source = undefined;
  }
}

export class Documents {
  /** By URI. Of two that are one file through a link, the last edited comes last, and counts. */
  private readonly open = new Map<string, Document>();
  /** From the real paths of the workspace's folders to the paths that the editor gave. */
  private readonly folderPaths = new Map<string, string>();
  private untitled = 0;

  get folders(): string[] {
    return [...this.folderPaths.keys()];
  }

  all(): Document[] {
    return [...this.open.values()];
  }

  get(uri: string): Document | undefined {
    const real = this.open.has(uri) ? undefined : pathOfUri(uri);
    return this.open.get(uri) ?? (real === undefined ? undefined : this.at(real));
  }

  /** For a request about a file that is not open, which the protocol allows. */
  fromDisk(uri: string): Document | undefined {
    const real = pathOfUri(uri);
    try {
      if (real === undefined || !isFile(real)) return undefined;
      const { text } = decodeSource(0, real, readBytes(real));
      return new Document({ uri, languageId: 'neat', version: 0, text }, real);
    } catch (error) {
      if (error instanceof CompileError) return undefined;
      throw error;
    }
  }

  at(real: string): Document | undefined {
    return this.all().findLast((document) => document.path === real);
  }

  add(item: lsp.TextDocumentItem): Document {
    const document = new Document(item, `${untitledFolder}${++this.untitled}/untitled.nt`);
    this.raise(document);
    return document;
  }

  raise(document: Document): void {
    this.remove(document);
    this.open.set(document.text.uri, document);
  }

  remove({ text }: Document): void {
    this.open.delete(text.uri);
  }

  addFolder(uri: string): void {
    const real = pathOfUri(uri);
    if (real !== undefined) this.folderPaths.set(real, fileURLToPath(uri));
  }

  removeFolder(uri: string): void {
    this.folderPaths.delete(pathOfUri(uri) ?? '');
  }

  /** The innermost of the workspace. */
  folderOf(real: string): string | undefined {
    return this.folders
      .filter((folder) => contains(folder, real))
      .sort((a, b) => b.length - a.length)[0];
  }

  /** As the editor spells it, or it would open the file a second time. */
  uriOf(real: string): string {
    const open = this.at(real);
    if (open) return open.text.uri;
    const folder = this.folderOf(real) ?? '';
    const given = this.folderPaths.get(folder);
    return pathToFileURL(given ? path.join(given, path.relative(folder, real)) : real).href;
  }
}
