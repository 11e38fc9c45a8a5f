import { compilerVersion } from '../installation.ts';
import { type Flag, type FlagName, flagSections, flags } from './flags.ts';

interface CommandHelp {
  readonly usage: string;
  readonly summary: string;
  readonly details: string;
  readonly flags: readonly FlagName[];
  readonly examples: readonly string[];
}

const commands = {
  init: {
    usage: '[FOLDER]',
    summary: 'Start a project',
    details: 'Writes package.json, a first module and .gitignore, in FOLDER or here.',
    flags: ['lib'],
    examples: ['neat init shapes', 'neat init --lib colours'],
  },
  build: {
    usage: '[-- ARG...]',
    summary: 'Build the project in the current folder',
    details: 'Reads package.json, fetches the dependencies and pins them in package-lock.json.',
    flags: ['optimize', 'release', 'target', 'run', 'locked', 'offline'],
    examples: ['neat build -O', 'neat build -loop -watch -run'],
  },
  run: {
    usage: '[FILE.nt] [-- ARG...]',
    summary: 'Build and run the project, or one file',
    details: "Leaves no executable behind. The exit status is the program's.",
    flags: ['optimize', 'g', 'sanitize', 'check-leaks'],
    examples: ['neat run', 'neat run tool.nt -- input.txt'],
  },
  debug: {
    usage: '[FILE.nt] [-- ARG...]',
    summary: 'Build the project, or one file, and start gdb on it',
    details: 'gdb prints values as Neat has them, and stops where a check fails.',
    flags: ['gdb', 'backend', 'unittest'],
    examples: ['neat debug', 'neat debug tool.nt -- input.txt'],
  },
  check: {
    usage: '[FILE.nt]',
    summary: 'Report errors without generating code',
    details: "Checks every module in the project's source folder, or a file and its imports.",
    flags: ['W', 'diagnostics', 'target', 'loop', 'watch'],
    examples: ['neat check', 'neat check --diagnostics=json src/main.nt'],
  },
  unittest: {
    usage: '[FILE.nt] [FILTER...]',
    summary: 'Run every unittest block and report each one',
    details:
      'A block runs in a process of its own. A filter is a part of a path or of a module name,\n' +
      'or FILE.nt:LINE for the block at that line.',
    flags: ['unittest', 'sanitize', 'check-leaks', 'jobs'],
    examples: ['neat unittest', 'neat unittest parser', 'neat unittest src/main.nt:12'],
  },
  fmt: {
    usage: '[FILE.nt | FOLDER | -]...',
    summary: 'Format source files',
    details:
      "Rewrites the named files, or the project's own, in the one style.\n" +
      '`-` formats standard input to standard output.',
    flags: ['check', 'diagnostics'],
    examples: ['neat fmt', 'neat fmt --check src tool.nt'],
  },
  add: {
    usage: 'SOURCE',
    summary: 'Add a dependency',
    details: 'SOURCE is a git URL or a path. Takes the newest version that fits, and pins it.',
    flags: ['as', 'require', 'offline'],
    examples: ['neat add https://example.org/shapes.git', 'neat add ../shapes --require folder'],
  },
  remove: {
    usage: 'NAME...',
    summary: 'Remove dependencies',
    details: 'Takes them out of package.json, and drops the pins that nothing uses any more.',
    flags: [],
    examples: ['neat remove shapes'],
  },
  update: {
    usage: '[NAME...]',
    summary: 'Move pinned dependencies to their newest allowed versions',
    details: 'Rewrites package-lock.json for the named dependencies, or for all.',
    flags: ['offline'],
    examples: ['neat update', 'neat update shapes'],
  },
  doc: {
    usage: '[PACKAGE]',
    summary: 'Write HTML documentation',
    details:
      'Documents the project, or the named package, in the folder doc/.\n' +
      '`std` is the standard library.',
    flags: ['output', 'package'],
    examples: ['neat doc', 'neat doc std -o reference'],
  },
  lsp: {
    usage: '',
    summary: 'Serve an editor, by the language server protocol',
    details: 'Speaks on standard input and output. Flags apply to every project that it checks.',
    flags: ['W', 'I', 'version', 'target', 'package', 'macro-timeout'],
    examples: ['neat lsp', 'neat lsp -Wno-unused-import -I include'],
  },
  doctor: {
    usage: '',
    summary: 'Say which toolchains and targets work, and what to install',
    details: 'Builds and runs a small program in each configuration.',
    flags: ['verbose'],
    examples: ['neat doctor'],
  },
} as const satisfies Record<string, CommandHelp>;

export type CommandName = keyof typeof commands;

export const commandNames: readonly string[] = Object.keys(commands);

export function isCommandName(word: string | undefined): word is CommandName {
  return word !== undefined && commandNames.includes(word);
}

function table(rows: readonly (readonly [string, string])[], width: number): string {
  const row = ([left, right]: readonly [string, string]) =>
    left.length < width
      ? `  ${left.padEnd(width)}${right}\n`
      : `  ${left}\n${' '.repeat(width + 2)}${right}\n`;
  return rows.map(row).join('');
}

function flagTable(listed: readonly Flag[]): string {
  const rows = listed.flatMap(({ letter, long, value, optional, help }) => {
    const names = [letter, long].flatMap((name) => (name ? [`-${name}`] : [])).join(', ');
    const parameter = optional === 'joined' ? `[=${value}]` : value ? ` ${value}` : '';
    return help === undefined ? [] : [[names + parameter, help] as const];
  });
  return table(rows, 25);
}

export function generalHelp(): string {
  const summaries = Object.entries(commands).map(([name, { summary }]) => [name, summary] as const);
  return [
    `Neat Compiler ${compilerVersion}\n`,
    'Usage: neat [options] FILE.nt [-- ARG...]\n       neat [options] COMMAND\n',
    'Example:\n  neat hello.nt && ./hello\n',
    `Commands (each has --help):\n${table(summaries, 10)}`,
    'Options: a long name takes one dash or two, and its value follows a space or =.\n',
    ...flagSections.map(([title, members]) => `${title}:\n${flagTable(members)}`),
  ].join('\n');
}

export function commandHelp(name: CommandName): string {
  const help: CommandHelp = commands[name];
  const relevant = flags.filter(({ long, letter }) =>
    help.flags.some((wanted) => wanted === (long ?? letter)),
  );
  return [
    `${`Usage: neat ${name} [options] ${help.usage}`.trim()}\n`,
    `${help.summary}.\n${help.details}\n`,
    ...(relevant.length > 0 ? [`Options (neat --help has all):\n${flagTable(relevant)}`] : []),
    `Example:\n${help.examples.map((example) => `  ${example}\n`).join('')}`,
  ].join('\n');
}
