import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { type Directive, parseDirectives } from './directives.ts';
import { type Header, HeaderError, parseHeader } from './header.ts';

/** A line with `//~ ERROR` or `//~ WARNING`, and the text that the message must contain. */
export interface Mark {
  readonly line: number;
  readonly text: string;
}

export interface Case {
  /** The path below the corpus without its ending, such as `classes/virtual_call`. */
  readonly id: string;
  readonly path: string;
  readonly folder: string;
  /** The folder of its package, where that is not its own folder. */
  readonly root?: string;
  readonly name: string;
  readonly source: string;
  readonly header: Header;
  /** The lines with errors. */
  readonly marks: readonly Mark[];
  readonly warnings: readonly Mark[];
  readonly directives: readonly Directive[];
  /** Why the case cannot be judged. Such a case fails alone, so that the run goes on. */
  readonly defect?: string;
}

export function loadCase(corpus: string, path: string): Case {
  const source = readFileSync(path, 'utf8');
  const place = {
    id: relative(corpus, path).replace(/\.nt$/, ''),
    path,
    folder: dirname(path),
    name: basename(path, '.nt'),
    source,
  };
  try {
    const loaded = {
      ...place,
      header: parseHeader(source),
      ...parseMarks(source),
      directives: parseDirectives(source),
    };
    checkConsistency(loaded);
    return loaded;
  } catch (error) {
    if (!(error instanceof HeaderError)) throw error;
    return { ...place, header: {}, marks: [], warnings: [], directives: [], defect: error.message };
  }
}

export function parseMarks(source: string): Pick<Case, 'marks' | 'warnings'> {
  const marks: Mark[] = [];
  const warnings: Mark[] = [];
  for (const [index, text] of source.split(/\r?\n/).entries()) {
    const line = index + 1;
    for (const written of text.split('//~').slice(1)) {
      const mark = /^ (ERROR|WARNING)(?:\s+(.*))?$/.exec(written);
      if (!mark) {
        const forms = '`//~ ERROR text` or `//~ WARNING text`';
        throw new HeaderError(`line ${line}: a mark is written ${forms}`);
      }
      (mark[1] === 'ERROR' ? marks : warnings).push({ line, text: mark[2]?.trim() ?? '' });
    }
  }
  return { marks, warnings };
}

function checkConsistency(testCase: Case): void {
  const { header, directives, folder } = testCase;
  if (checksCode(testCase) !== directives.length > 0) {
    throw new HeaderError('`emit` or `print-after` and `// CHECK:` lines need each other');
  }
  const missing = header['c-files']?.find((file) => !existsSync(join(folder, file)));
  if (missing) throw new HeaderError(`\`c-files\` names ${missing}, which does not exist`);
  if (mustBeRefused(testCase)) {
    const keys = ['args', 'stdin', 'exit', 'stderr', 'emit', 'print-after'] as const;
    const unused = keys.find((key) => header[key] !== undefined);
    if (unused) {
      const hint = unused === 'stderr' ? "; `error` checks the compiler's message" : '';
      throw new HeaderError(`\`${unused}\` has no effect in a case that must be refused${hint}`);
    }
  }
}

export function mustBeRefused(testCase: Case): boolean {
  return testCase.marks.length > 0 || testCase.header.error !== undefined;
}

export function checksCode({ header }: Case): boolean {
  return header.emit !== undefined || header['print-after'] !== undefined;
}

/** Whether the case needs more than Neat 0.7 has. */
export function isBeyond(testCase: Case): boolean {
  const inFolder = testCase.id.split('/').includes('beyond');
  return testCase.header.beyond ?? (inFolder || checksCode(testCase));
}

/** `.out` holds the program's standard output, `.err` the compiler's whole message. */
export function expectationPath(testCase: Case, ending: '.out' | '.err'): string {
  return join(testCase.folder, testCase.name + ending);
}

export function readExpectation(testCase: Case, ending: '.out' | '.err'): Buffer | undefined {
  const path = expectationPath(testCase, ending);
  return existsSync(path) ? readFileSync(path) : undefined;
}

/** The row of the report's matrix that a case belongs to. */
export function areaOf(id: string): string {
  const folders = id.split('/').slice(0, -1);
  return folders.slice(0, folders[0] === 'examples' ? 2 : 1).join('/') || '.';
}
