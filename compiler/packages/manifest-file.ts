// package.json as text to edit, which is written back in the encoding that it had.

import fs from 'node:fs';
import { readBytes, statOf, writeOutput } from '../system/files.ts';
import { removeEntry, setEntry } from './json-edit.ts';
import { type JsonValue, parseJsonFile } from './json-file.ts';
import { type Manifest, manifestName, parseManifest } from './manifest.ts';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** JSON starts with a mark or with an ASCII character, and either tells. */
function encodingOf([first, second]: Uint8Array): Encoding {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

export class ManifestFile {
  private readonly encoding: Encoding;
  private readonly mark: string;
  private text: string;

  /** That of the current folder. It need only be JSON, so that a faulty entry can be removed. */
  constructor() {
    const bytes = readBytes(manifestName);
    parseJsonFile(manifestName, bytes);
    this.encoding = encodingOf(bytes);
    const whole = new TextDecoder(this.encoding, { ignoreBOM: true }).decode(bytes);
    this.mark = whole.startsWith('\ufeff') ? '\ufeff' : '';
    this.text = whole.slice(this.mark.length);
  }

  entries(table: 'dependencies' | 'sources'): ReadonlyMap<string, JsonValue> {
    const root = parseJsonFile(manifestName, this.bytes()).object(manifestName);
    return root.get(table)?.object(`\`${table}\``) ?? new Map();
  }

  setDependency(name: string, requirement: string, source: string): void {
    this.text = setEntry(this.text, 'dependencies', name, requirement);
    this.text = setEntry(this.text, 'sources', name, source);
  }

  removeDependency(name: string): void {
    this.text = removeEntry(this.text, 'dependencies', name);
    this.text = removeEntry(this.text, 'sources', name);
  }

  parse(): Manifest {
    return parseManifest(manifestName, this.bytes());
  }

  save(): void {
    writeOutput(fs.realpathSync.native(manifestName), this.bytes(), statOf(manifestName)?.mode);
  }

  private bytes(): Buffer {
    const whole = this.mark + this.text;
    if (this.encoding === 'utf-8') return Buffer.from(whole);
    const units = Buffer.from(whole, 'utf16le');
    return this.encoding === 'utf-16le' ? units : units.swap16();
  }
}
