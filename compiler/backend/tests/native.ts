/** Compiles and runs hand-built IR. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execaSync } from 'execa';
import * as ir from '../../ir/index.ts';
import type { CodegenOptions } from '../index.ts';
import { compilerFlags, generateUnits, linkerFlags } from '../index.ts';

export interface Toolchain {
  readonly name: string;
  readonly command: string;
  readonly options: CodegenOptions;
}

const clangs = ['19', '18', '17', '16', '15']
  .map((version) => `clang-${version}`)
  .filter((command) => !execaSync(command, ['--version'], { reject: false }).failed);

function toolchain(command: string, optimize: boolean): Toolchain {
  const backend = command === 'gcc' ? 'c' : 'llvm';
  const options = { backend, target: 'linux', optimize, debugInfo: 'none' } as const;
  return { name: `${command}${optimize ? ' -O' : ''}`, command, options };
}

/** The newest and oldest clang, and gcc, with and without optimization. */
export const toolchains = [
  toolchain(clangs[0] ?? 'clang', false),
  toolchain(clangs[0] ?? 'clang', true),
  ...clangs
    .slice(1)
    .slice(-1)
    .map((oldest) => toolchain(oldest, true)),
  toolchain('gcc', false),
  toolchain('gcc', true),
];

export function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'neat-backend-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Gives the path of the executable, in `cwd`. */
export function build(cwd: string, module: ir.Module, toolchain: Toolchain, split = false): string {
  const { command, options } = toolchain;
  const faults = ir.verifyModule(module);
  if (faults.length > 0) throw new Error(faults.join('\n'));
  const files = generateUnits(module, options, split).map(({ name, extension, text }) => {
    writeFileSync(join(cwd, name + extension), text);
    return name + extension;
  });
  const flags = [...compilerFlags(options), ...files, ...linkerFlags(options)];
  execaSync(command, [...flags, '-o', 'program.exe'], { cwd });
  return join(cwd, 'program.exe');
}

/** The lines that the program prints. */
export function run(module: ir.Module, toolchain: Toolchain, split = false): string[] {
  return inScratchFolder(
    (cwd) => execaSync(build(cwd, module, toolchain, split), { lines: true }).stdout,
  );
}

export function scalar(type: ir.Type): ir.CScalar {
  return { kind: 'scalar', type };
}

export function text(module: ir.Module, contents: string): ir.Value {
  const bytes = new TextEncoder().encode(`${contents}\0`);
  const name = `text.${contents}`;
  module.globals.set(name, { name, align: 1, constant: true, data: [{ kind: 'bytes', bytes }] });
  return ir.symbol(name);
}

export function printf(module: ir.Module, b: ir.Builder, format: string, ...args: ir.Value[]) {
  const all = [text(module, `${format}\n`), ...args];
  const parameters = all.map(({ type }) => scalar(type));
  b.callC('printf', { parameters, result: scalar('i32'), fixed: 1 }, all);
}

export function define(
  module: ir.Module,
  name: string,
  [parameters, results]: [ir.Type[], ir.Type[]],
  body: (b: ir.Builder, ...parameters: ir.Value[]) => void,
): ir.Func {
  const b = new ir.Builder(ir.addFunction(module, name, { parameters, results }));
  body(b, ...b.parameters);
  return b.finish();
}

/** A module whose `main` runs `body`. */
export function program(body: (module: ir.Module, b: ir.Builder) => void): ir.Module {
  const module = ir.createModule();
  const main = define(module, 'main', [[], ['i32']], (b) => {
    body(module, b);
    b.return([ir.int('i32', 0)]);
  });
  main.attributes.exported = true;
  main.cSignature = { parameters: [], result: scalar('i32') };
  return module;
}
