import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Case, parseMarks } from './case.ts';
import { headerText, parseHeader } from './header.ts';
import type { CodeBlock, Page } from './manual.ts';

/**
 * Writes the page's whole programs, the `neat` blocks that start with `module`, below `scratch` as
 * cases. A module without `main` runs its unit tests, and later examples of the page can import it.
 */
export function writeExamples(page: Page, scratch: string): Case[] {
  const libraries = new Map<string, string>();
  return page.blocks.flatMap((block, index) => {
    const source = block.code;
    const body = source.slice(headerText(source).length);
    const module = block.language === 'neat' && /^module\s+([\w.]+)\s*;/.exec(body)?.[1];
    if (!module) return [];
    const id = `${page.name}.md:${block.line}`;
    const root = join(scratch, page.name, String(block.line));
    const file = `${module.replaceAll('.', '/')}.nt`;
    const hasMain = /\bmain\s*\(/.test(source);
    for (const [name, text] of [...libraries, [file, source]]) write(join(root, name), text);
    if (!hasMain) libraries.set(file, source);

    const path = join(root, file);
    const output = outputAfter(page.blocks[index + 1]);
    write(path.replace(/\.nt$/, '.out'), output ?? (hasMain ? '' : 'Unittests run.\n'));
    const flags = hasMain ? [] : ['-no-main', '-unittest=case'];
    const header = { flags, ...(body === source ? {} : parseHeader(source)) };
    const place = { id, path, folder: dirname(path), root, name: basename(path, '.nt') };
    return [{ ...place, source, header, ...parseMarks(source), directives: [] }];
  });
}

function outputAfter(next: CodeBlock | undefined): string | undefined {
  return next?.adjoins && next.language === 'output' ? next.code : undefined;
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
