// Every flag, for the parser and for the help.

export interface Flag {
  /** Absent for the flags that have only a letter. */
  readonly long?: string;
  readonly letter?: string;
  /** Its name in the help. Absent if the flag takes no value. */
  readonly value?: string;
  /** The value can be left out: `joined` never takes the next word, `number` only a number. */
  readonly optional?: 'joined' | 'number';
  readonly choices?: readonly string[];
  /** Absent for the flags that are accepted only for the sake of existing build scripts. */
  readonly help?: string;
}

export const emitKinds = ['ast', 'expanded', 'ir', 'llvm', 'llvm-opt', 'c', 'asm', 'obj'] as const;
export const sanitizers = ['address', 'thread'] as const;

type Row = readonly [spelling: string, help?: string, details?: Partial<Flag>];

/** A spelling is `long/letter VALUE`, where each part can be absent. */
const sections = {
  Building: [
    ['output/o FILE', 'The file to write'],
    ['run/r', 'Run the program after building it, with the words after --'],
    ['optimize/O', 'Optimize; bounds checks and assertions stay'],
    ['release', 'Leave out bounds checks'],
    ['backend NAME', 'llvm, or c (also gcc)', { choices: ['llvm', 'c', 'gcc'] }],
    ['target TRIPLE', 'linux, windows, or an x86-64 triple'],
    ['version NAME', 'Make version (NAME) true; alone, print the version of the compiler'],
    ['macro-version NAME', 'The same, in code that runs as a macro'],
    ['unittest PACKAGE', 'Run unittest blocks before main', { optional: 'joined' }],
    ['check', 'With fmt: list the files that would change, and change none'],
    ['no-main', 'Neither need nor call main'],
    ['no-link/c', 'Report errors, but write no executable'],
    ['march CPU', 'native: use every instruction of this machine', { choices: ['native'] }],
    ['fast-math', 'Let the optimizer reorder and fuse float operations'],
    ['macro-timeout SECONDS', 'How long one call of a macro may take'],
  ],
  Packages: [
    ['package/P NAME:FOLDER[:DEPS]', 'Define a package; DEPS are separated by commas'],
    ['syspackage/S NAME:FOLDER[:DEPS]', "The same, relative to the compiler's folder"],
    ['locked', 'Fail if package-lock.json would change'],
    ['offline', 'Never fetch'],
    ['lib', 'With init: start a library'],
    ['as NAME', 'With add: the name of the dependency'],
    ['require REQUIREMENT', 'With add: the versions to allow, or folder'],
    ['compiler-version X.Y.Z', 'Hand over to that release of the compiler'],
    ['compiler-source URL', 'The git repository of such releases'],
  ],
  'C and linking': [
    ['/l NAME', 'Link a library'],
    ['/L WORD', 'Pass a word to the linking C compiler: -L-L/opt/lib, -Lextra.o'],
    ['/I FOLDER', 'Look there for C headers'],
    ['extra-cflags WORDS', 'Add words to every C compiler command'],
    ['static', 'Link all libraries into the program, so that it needs none to run'],
    ['mwindows', 'Link a Windows program that has no console'],
  ],
  Debugging: [
    ['/g', 'Include debug information for gdb'],
    ['gdb WORD', 'With debug: pass a word to gdb, as in --gdb=-ex --gdb=run'],
    ['sanitize KIND', 'Detect faults at run time: address or thread', { choices: sanitizers }],
    ['check-leaks', 'At exit, list the objects that are still alive, and their cycles'],
    ['/W OPTION', '-Werror makes warnings errors; -Wno-NAME silences one kind'],
    ['diagnostics FORMAT', 'Report errors as text or json', { choices: ['text', 'json'] }],
  ],
  'Looking inside': [
    ['emit STAGE', `Stop at ${emitKinds.join(', ')}`, { choices: emitKinds }],
    ['print-after PASS', 'Print the IR after a pass, or after all'],
    ['list-passes', 'Print the names of the optional passes'],
    ['disable-pass PASS', 'Leave out a pass'],
    ['plain', 'Leave out all passes and count every borrow, as a reference'],
    ['llvm-args WORDS', 'Hand options to LLVM, as NEAT_LLVM_ARGS does'],
    ['remarks', 'Say which loops were vectorized, and why others were not'],
    ['time', 'Print the time of each stage'],
    ['cpr', 'The same, as a critical path report'],
    ['verbose/v', 'Print each external command'],
    ['docgen FOLDER', 'Also write reStructuredText for the main module'],
    ['uml FILE', 'Also write the inheritance graph for Graphviz'],
  ],
  Other: [
    ['loop', 'Build again at each press of return'],
    ['watch/w', 'With -loop: build again when a source changes'],
    ['jobs/j N', 'Run N tools at once (default: one for each core)', { optional: 'number' }],
    ['no-caching/x', 'Reuse nothing from earlier builds'],
    ['stdio', 'With lsp: speak on standard input and output, as it always does'],
    ['clientProcessId N', 'With lsp: exit when that process has ended'],
    ['help/h', 'Print this help'],
    ['m32'],
    ['macro-backend NAME'],
    ['macro-target TRIPLE'],
    ['macro-m32'],
    ['macro-extra-cflags WORDS'],
    ['macro-dllsafe'],
    ['dllsafe'],
    ['running-compiler-version VERSION'],
    ['print-generation'],
    ['next-generation'],
    ['dump-intermediates FILE'],
    ['file-id-output FILE'],
  ],
} as const satisfies Record<string, readonly Row[]>;

type Spelling = (typeof sections)[keyof typeof sections][number][0];
type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;
type NameIn<Text> = Text extends `/${infer Letter}` ? Letter : Before<Text, '/'>;

/** The long name of a flag, or else its letter. */
export type FlagName = NameIn<Before<Spelling, ' '>>;

function flagOf([spelling, help, details]: Row): Flag {
  const [names = '', value] = spelling.split(' ');
  const [long, letter] = names.split('/');
  return { long: long || undefined, letter, value, help, ...details };
}

export const flagSections: readonly (readonly [string, readonly Flag[]])[] = Object.entries(
  sections,
).map(([title, rows]) => [title, rows.map(flagOf)]);

export const flags: readonly Flag[] = flagSections.flatMap(([, members]) => members);
