// Turns what a linker prints into errors at the Neat declarations.

import { type Diagnostic, errorAt } from '../../source/diagnostic.ts';
import { noSpan, type SourceFile, type Span } from '../../source/file.ts';

const librariesBySymbol: readonly (readonly [RegExp, string])[] = [
  [/^sqlite3_/, 'sqlite3'],
  [/^(compress|uncompress|deflate|inflate|gz[a-z]|crc32|adler32|zlibVersion)/, 'z'],
  [/^SDL_/, 'SDL2'],
  [/^glfw/, 'glfw'],
  [/^gl[A-Z]/, 'GL'],
  [/^curl_/, 'curl'],
  [/^png_/, 'png'],
  [/^(gtk|g_signal)_/, 'gtk-3'],
  [/^(SSL|TLS)_/, 'ssl'],
  [/^X[A-Z][a-z]/, 'X11'],
  [/^(InitWindow|BeginDrawing|WindowShouldClose)$/, 'raylib'],
  [/^(initscr|endwin|wrefresh)$/, 'ncurses'],
  [/^(readline|add_history)$/, 'readline'],
  [/^crypt(_r)?$/, 'crypt'],
  [/^dl(open|sym|close|error)$/, 'dl'],
];

function firstGroups(text: string, pattern: RegExp): string[] {
  return [...new Set(Array.from(text.matchAll(pattern), (match) => match[1] ?? ''))];
}

/** The place of `word` directly after the first match of `lead` that it follows. */
function findAfter(files: readonly SourceFile[], lead: string, word: string): Span | undefined {
  const pattern = new RegExp(`(${lead})${word.replace(/\W/g, '\\$&')}\\b`, 'm');
  for (const file of files) {
    const match = pattern.exec(file.text);
    if (match === null) continue;
    const start = match.index + (match[1]?.length ?? 0);
    return { file, start, end: start + word.length };
  }
  return undefined;
}

const codeBefore = '^(?:(?!//).)*?';

function undefinedSymbol(symbol: string, files: readonly SourceFile[]): Diagnostic {
  // A function from a C header has no declaration in Neat, so its first use stands in.
  const span =
    findAfter(files, String.raw`${codeBefore}extern\s*\(\s*C\s*\)[^;]*?\b`, symbol) ??
    findAfter(files, String.raw`${codeBefore}\b`, symbol);
  const known = librariesBySymbol.find(([pattern]) => pattern.test(symbol))?.[1];
  const library = known ?? 'NAME';
  return errorAt(span ?? noSpan, `cannot link: no library defines the C symbol \`${symbol}\``, {
    help: [
      `link its library with \`-l${library}\`, or write \`pragma(lib, "${library}");\``,
      ...(known ? [] : ['for your own C code, pass its object file: `-Lextra.o`']),
    ],
  });
}

function missingLibrary(name: string, files: readonly SourceFile[]): Diagnostic {
  const span = findAfter(files, String.raw`${codeBefore}pragma\s*\(\s*lib\s*,\s*"`, name);
  return errorAt(span ?? noSpan, `cannot link: the library \`${name}\` was not found`, {
    help: [
      `install its development package, often \`lib${name.toLowerCase()}-dev\``,
      'or name its folder: `-L-L/path/to/lib`',
    ],
  });
}

/** Empty if the linker's complaint is of no known kind. It reads GNU ld, gold and lld. */
export function explainLinkFailure(output: string, files: readonly SourceFile[]): Diagnostic[] {
  const sanitizer = /libclang_rt\.[at]san|cannot find (-l|lib)[at]san/.test(output);
  if (sanitizer) {
    const version = /clang\/(\d+)/.exec(output)?.[1];
    const packages = version ? `libclang-rt-${version}-dev` : 'libasan8 libtsan2';
    const help = [`install it: \`sudo apt install ${packages}\``];
    return [errorAt(noSpan, "cannot link: the sanitizer's library was not found", { help })];
  }
  const libraries = firstGroups(output, /(?:cannot find|unable to find library) -l([^\s:]+)/g);
  if (libraries.length > 0) return libraries.map((name) => missingLibrary(name, files));
  const symbols = firstGroups(
    output,
    /undefined (?:reference to [`']|symbol: )(?:__imp_)?([^'\s]+)/g,
  );
  return symbols.map((symbol) => undefinedSymbol(symbol, files));
}
