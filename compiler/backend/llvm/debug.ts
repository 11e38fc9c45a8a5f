/** DWARF descriptions as LLVM metadata. */
import * as ir from '../../ir/index.ts';
import type { CodegenOptions } from '../options.ts';
import type { Metadata } from './metadata.ts';
import { quote } from './syntax.ts';

const encodings = {
  signed: 'DW_ATE_signed',
  unsigned: 'DW_ATE_unsigned',
  float: 'DW_ATE_float',
  bool: 'DW_ATE_boolean',
  char: 'DW_ATE_unsigned_char',
};

export class DebugInfo {
  readonly metadata: Metadata;
  readonly options: CodegenOptions;
  private readonly types = new Map<ir.DebugType, string>();
  private readonly files = new Map<string, string>();
  private readonly compileUnits: string[] = [];
  /** That of the functions. */
  private compileUnit: string | undefined;

  constructor(metadata: Metadata, options: CodegenOptions) {
    this.metadata = metadata;
    this.options = options;
  }

  file(path: string): string {
    let node = this.files.get(path);
    if (!node) {
      const directory = quote(this.options.directory ?? '');
      node = this.metadata.add(`!DIFile(filename: ${quote(path)}, directory: ${directory})`);
      this.files.set(path, node);
    }
    return node;
  }

  private addCompileUnit(file: string, more = ''): string {
    const { debugInfo, optimize } = this.options;
    const kind = debugInfo === 'full' ? 'FullDebug' : 'LineTablesOnly';
    const node = this.metadata.add(
      `distinct !DICompileUnit(language: DW_LANG_C99, file: ${file}, producer: "neat", ` +
        `isOptimized: ${optimize}, emissionKind: ${kind}, nameTableKind: None${more})`,
    );
    this.compileUnits.push(node);
    return node;
  }

  /** It gets a unit of its own, because a unit lists its globals and is written before them. */
  global(name: string, type: ir.DebugType): string {
    const { metadata } = this;
    const variable = metadata.add(
      `distinct !DIGlobalVariable(name: ${quote(name)}, type: ${this.type(type)}, ` +
        'isLocal: false, isDefinition: true)',
    );
    const node = metadata.add(
      `!DIGlobalVariableExpression(var: ${variable}, expr: !DIExpression())`,
    );
    this.addCompileUnit(this.file(name), `, globals: ${metadata.list([node])}`);
    return node;
  }

  subprogram({ name, position, result }: ir.DebugFunction): string {
    const { metadata } = this;
    const file = this.file(position.file);
    this.compileUnit ??= this.addCompileUnit(file);
    const types = metadata.list(result ? [this.type(result)] : []);
    const type = metadata.node(`!DISubroutineType(types: ${types})`);
    return metadata.add(
      `distinct !DISubprogram(name: ${quote(name)}, file: ${file}, line: ${position.line}, ` +
        `type: ${type}, scopeLine: ${position.line}, spFlags: DISPFlagDefinition, ` +
        `unit: ${this.compileUnit})`,
    );
  }

  type(type: ir.DebugType): string {
    return (
      this.types.get(type) ??
      this.metadata.recursive((self) => {
        this.types.set(type, self);
        return this.describe(type, self);
      })
    );
  }

  private describe(type: ir.DebugType, self: string): string {
    const size = `size: ${ir.debugSize(type) * 8}`;
    const composite = (tag: string, detail: string, elements: string[]) => {
      const list = this.metadata.list(elements.map((text) => this.metadata.node(text)));
      return `!DICompositeType(tag: DW_TAG_${tag}_type, ${detail}, ${size}, elements: ${list})`;
    };
    switch (type.kind) {
      case 'basic': {
        const encoding = encodings[type.encoding];
        return `!DIBasicType(name: ${quote(type.name)}, ${size}, encoding: ${encoding})`;
      }
      case 'pointer':
      case 'reference': {
        const target = type.target ? this.type(type.target) : 'null';
        return `!DIDerivedType(tag: DW_TAG_${type.kind}_type, baseType: ${target}, ${size})`;
      }
      case 'array':
        return composite('array', `baseType: ${this.type(type.element)}`, [
          `!DISubrange(count: ${type.length})`,
        ]);
      case 'enum': {
        const members = type.members.map(
          ({ name, value }) => `!DIEnumerator(name: ${quote(name)}, value: ${value})`,
        );
        return composite('enumeration', `name: ${quote(type.name)}`, members);
      }
      case 'struct':
      case 'union': {
        const members = type.fields.map(
          (field) =>
            `!DIDerivedType(tag: DW_TAG_member, name: ${quote(field.name)}, scope: ${self}, ` +
            `baseType: ${this.type(field.type)}, size: ${ir.debugSize(field.type) * 8}, ` +
            `offset: ${field.offset * 8})`,
        );
        const tag = type.kind === 'struct' ? 'structure' : 'union';
        // gdb reads a name with a space as C++, and `int mut[]` would become `int (mut) []`.
        const name = type.name.replaceAll(' ', '\u00a0');
        return `distinct ${composite(tag, `name: ${quote(name)}`, members)}`;
      }
    }
  }

  /** The named metadata that makes LLVM use the descriptions. */
  print(): string {
    if (this.compileUnits.length === 0) return '';
    const flags = ['!{i32 7, !"Dwarf Version", i32 4}', '!{i32 2, !"Debug Info Version", i32 3}'];
    const references = flags.map((text) => this.metadata.node(text)).join(', ');
    return `!llvm.dbg.cu = !{${this.compileUnits.join(', ')}}\n!llvm.module.flags = !{${references}}\n`;
  }
}

interface Scope {
  readonly node: string;
  readonly first: number;
  readonly last: number;
}

/** The locations and variables of one function. A variable's scope is a range of lines. */
export class FunctionDebugInfo {
  readonly subprogram: string;
  private readonly info: DebugInfo;
  private readonly start: ir.Position;
  /** Each after the scopes that contain it. */
  private readonly scopes: Scope[] = [];
  private readonly parameters: number[] = [];
  /** The location of each line of the function's own file. */
  private readonly lines = new Map<number, string>();

  constructor(info: DebugInfo, func: ir.DebugFunction, slots: readonly ir.Slot[]) {
    this.info = info;
    this.start = func.position;
    this.subprogram = info.subprogram(func);
    if (info.options.debugInfo !== 'full') return;
    const ranges = slots.flatMap(({ variable }) =>
      variable?.lastLine && !variable.parameter && variable.position.file === this.start.file
        ? [{ first: variable.position.line, last: variable.lastLine }]
        : [],
    );
    for (const { first, last } of ranges.sort((a, b) => a.first - b.first || b.last - a.last)) {
      const top = this.scopes.at(-1);
      if (top?.first === first) continue;
      const text = `scope: ${this.scopeOfLine(first)}, file: ${info.file(this.start.file)}`;
      const node = info.metadata.add(`distinct !DILexicalBlock(${text})`);
      this.scopes.push({ node, first, last });
    }
  }

  private scopeOfLine(line: number): string {
    if (this.scopes.length === 0) return this.subprogram;
    const scope = this.scopes.findLast(({ first, last }) => first <= line && line <= last);
    return scope?.node ?? this.subprogram;
  }

  private scopeOf({ file, line }: ir.Position): string {
    if (file === this.start.file) return this.scopeOfLine(line);
    const text = `scope: ${this.subprogram}, file: ${this.info.file(file)}, discriminator: 0`;
    return this.info.metadata.node(`!DILexicalBlockFile(${text})`);
  }

  location(position: ir.Position = this.start): string {
    const { options, metadata } = this.info;
    const { line } = position;
    // Backtraces show no columns, and one node a line makes debug builds quicker.
    const isExact = options.debugInfo === 'full' || options.remarks;
    if (isExact || position.file !== this.start.file) {
      const column = isExact && position.column < 65536 ? `, column: ${position.column}` : '';
      return metadata.node(`!DILocation(line: ${line}${column}, scope: ${this.scopeOf(position)})`);
    }
    let node = this.lines.get(line);
    if (!node) {
      node = metadata.add(`!DILocation(line: ${line}, scope: ${this.subprogram})`);
      this.lines.set(line, node);
    }
    return node;
  }

  /** The operands of `llvm.dbg.declare` after the address, and the call's location. */
  variable({ name, type, position, parameter }: ir.DebugVariable): [string, string] {
    const { info } = this;
    // Inlining brings in the parameters of other functions, whose numbers LLVM would refuse.
    const isParameter = parameter !== undefined && !this.parameters.includes(parameter);
    if (isParameter) this.parameters.push(parameter);
    const scope = isParameter ? this.subprogram : this.scopeOf(position);
    const node = info.metadata.add(
      `!DILocalVariable(name: ${quote(name)}, ${isParameter ? `arg: ${parameter}, ` : ''}` +
        `scope: ${scope}, file: ${info.file(position.file)}, line: ${position.line}, ` +
        `type: ${info.type(type)})`,
    );
    return [node, info.metadata.node(`!DILocation(line: ${position.line}, scope: ${scope})`)];
  }
}
