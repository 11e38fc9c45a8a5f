// The macros of one run of the compiler. The program and each piece of macro code have a checker of
// their own, and they all share this.

import type { Checker, Context } from '../../check/core/context.ts';
import { libraryPackage, type SourceLocation } from '../../check/core/host.ts';
import type { KnownSource, MacroHost } from '../../check/core/macro-hooks.ts';
import { libraryModule } from '../../check/modules/loader.ts';
import type { ModuleSymbol } from '../../check/modules/modules.ts';
import type { Program } from '../../check/typed/program.ts';
import type { Type } from '../../check/typed/types.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import type { Parser } from '../../syntax/parser.ts';
import type * as syntax from '../../syntax/tree.ts';
import { sharePackage } from '../api/build.ts';
import type { Lexical } from '../api/parsing.ts';
import { explainUnsupported } from '../api/unsupported.ts';
import { cImportMacro } from '../cimport/macro.ts';
import { easyMacro } from '../quotes/easymacro.ts';
import { quoteMacro } from '../quotes/quasiquote.ts';
import { standardMacros } from '../standard/registry.ts';
import type { Site } from './expansion.ts';
import { HostedMacro } from './hooks.ts';
import { installingModule } from './installation.ts';
import { Link, programHandle } from './link.ts';
import { marshallingMacro } from './marshalling.ts';
import { Regularity } from './regularity.ts';
import { Teams } from './teams.ts';
import type { MacroTools } from './tools.ts';
import { Shared } from './values.ts';

export class UserMacros implements MacroHost {
  readonly tools: MacroTools;
  readonly sources = new Map<SourceFile, KnownSource>();
  /** The types that macros have defined, by their mangled names. */
  readonly ownTypes = new Map<string, { readonly link: Link; readonly type: Type }>();
  readonly queuedModules: { importer: ModuleSymbol; module: syntax.GeneratedModule }[] = [];
  readonly regularity = new Regularity();
  lastUniqueId = 0;
  private readonly builtIns: ReadonlyMap<string, readonly SyntaxMacro[]>;
  private readonly lexicals = new WeakMap<readonly SyntaxMacro[], Map<string, Lexical>>();
  /** How often the work of a user's macro has become part of a program. */
  private uses = 0;
  private timeSpentBuilding = 0;
  /** That of the program that the user asked for, which is the first to parse a file. */
  private checker: Checker | undefined;
  private readonly teams = new Teams(this);

  constructor(tools: MacroTools) {
    this.tools = tools;
    this.builtIns = new Map([
      ...standardMacros(cImportMacro(tools.headers)),
      ['std.macro.quasiquoting', [quoteMacro]],
      ['std.macro.easymacro', [easyMacro(this)]],
      ['neat.api.marshalling', [marshallingMacro]],
    ]);
  }

  /** In milliseconds. It stands still while macro code is compiled. */
  get clock(): number {
    return Date.now() - this.timeSpentBuilding;
  }

  builtIn(moduleName: string): readonly SyntaxMacro[] | undefined {
    return this.builtIns.get(moduleName);
  }

  attach(checker: Checker): void {
    this.checker ??= checker;
  }

  /** For what a macro declares while no module can be checked yet. It has the built-in names. */
  programContext(): Context {
    if (!this.checker) throw new Error('a macro runs before any file is parsed');
    return libraryModule(this.checker, 'neat.runtime.prelude').context;
  }

  combine(macros: readonly SyntaxMacro[], above: syntax.Module): readonly SyntaxMacro[] {
    return this.teams.combine(macros, above);
  }

  register(name: syntax.Name, above: syntax.Module): readonly SyntaxMacro[] {
    const { file, end } = name.span;
    const line = { kind: 'macroRegistration', name, span: name.span } as const;
    this.regularity.noteText(file, end);
    const link = this.start(name.span, file.text.slice(0, end), () =>
      installingModule({ ...above, entries: [...above.entries, line] }),
    );
    const isMacroText = (span: Span) =>
      span.file === file
        ? span.start < end
        : span.file.id < 0 || link.program.ownFiles.has(span.file);
    const site = this.site(name.span, `the macro function \`${name.text}\``, isMacroText);
    // The new process runs the earlier functions too, so that all of a module's macros can share objects.
    const objects = link.call({ site }, programHandle, 'install', []);
    return objects.map((object, index) => {
      const earlier = above.ownMacros[index];
      return new HostedMacro(
        link,
        object,
        site,
        earlier instanceof HostedMacro ? earlier.since : name.span,
      );
    });
  }

  site(span: Span, subject: string, isMacroText: Site['isMacroText']): Site {
    return { span, subject, isMacroText, noteUse: () => void this.uses++ };
  }

  /** Builds and starts the program that `module` makes of the text at `place`. */
  start(place: Span, identity: string, module: () => syntax.Module): Link {
    const { uses, clock } = this;
    const home = place.file;
    const root = (): SourceLocation => {
      const packageName = this.packageOf(home);
      const file = { ...home };
      this.sources.set(file, {
        packageName,
        parsed: { module: { ...module(), file }, diagnostics: [] },
      });
      return { file, packageName, path: home.path };
    };
    // What a user's macro does can differ from run to run, since it may read files.
    const isRepeatable = ({ modules }: Program) =>
      uses === this.uses &&
      !modules.some(({ tree }) => tree.entries.some((entry) => this.importsUserMacros(entry)));
    try {
      const program = this.tools.build({ macros: this, home, identity, root, isRepeatable });
      this.regularity.demand(program.isPure);
      for (const file of program.ownFiles) if (file !== home) this.regularity.noteText(file);
      return new Link(this, program);
    } catch (error) {
      throw error instanceof CompileError
        ? new CompileError(error.diagnostics.map(explainUnsupported))
        : error;
    } finally {
      this.timeSpentBuilding = Date.now() - clock;
    }
  }

  private importsUserMacros(entry: syntax.ModuleEntry): boolean {
    return entry.kind === 'import' && entry.macro && !this.builtIns.has(entry.module.name);
  }

  packageOf(file: SourceFile): string {
    return this.sources.get(file)?.packageName ?? libraryPackage;
  }

  /** A file for text that a macro has written. Its imports are resolved from `packageName`. */
  generatedFile(path: string, text: string, packageName: string): SourceFile {
    const file = { id: -2 - this.sources.size, path, text };
    this.sources.set(file, { packageName });
    return file;
  }

  /** The `LexicalContext` of the text that `parser` is reading. */
  shareGrammar({ macros, file }: Parser): Shared {
    const packageName = this.packageOf(file);
    const byPackage = this.lexicals.get(macros) ?? new Map<string, Lexical>();
    const lexical = byPackage.get(packageName) ?? { macros };
    this.lexicals.set(macros, byPackage.set(packageName, lexical));
    return new Shared(lexical, '', () => [sharePackage(this.tools, packageName)]);
  }
}
