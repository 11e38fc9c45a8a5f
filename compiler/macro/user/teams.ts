// Each module's macros have a process of their own, where a node of another's is a plain node. So
// macros that look for each other's classes with `instanceOf` get one more process, which they share.

import { attempt } from '../../check/core/context.ts';
import type { SourceFile } from '../../source/file.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { UserMacros } from './compilation.ts';
import { HostedMacro } from './hooks.ts';
import { type ImportedInstaller, installingModule } from './installation.ts';
import { programHandle } from './link.ts';
import type { MacroProgram } from './tools.ts';

interface Team {
  readonly members: readonly HostedMacro[];
  /** The same macros in the shared process, if that could be built. */
  readonly together: readonly HostedMacro[] | undefined;
}

export class Teams {
  private readonly macros: UserMacros;
  private readonly teams: Team[] = [];

  constructor(macros: UserMacros) {
    this.macros = macros;
  }

  combine(active: readonly SyntaxMacro[], above: syntax.Module): readonly SyntaxMacro[] {
    const members = active.filter((macro) => macro instanceof HostedMacro);
    if (!testForSharedClass(new Set(members.map(({ program }) => program)))) return active;
    const isSame = (team: Team) =>
      team.members.length === members.length &&
      team.members.every((member, index) => member === members[index]);
    const team = this.teams.find(isSame) ?? {
      members,
      together: attempt(() => this.startTogether(members, above)),
    };
    if (!this.teams.includes(team)) this.teams.push(team);
    return active.map((macro) =>
      macro instanceof HostedMacro ? (team.together?.[members.indexOf(macro)] ?? macro) : macro,
    );
  }

  private startTogether(
    members: readonly HostedMacro[],
    above: syntax.Module,
  ): HostedMacro[] | undefined {
    const ownLines = above.entries.findLastIndex(({ kind }) => kind === 'macroRegistration');
    const own = { ...above, entries: above.entries.slice(0, ownLines + 1), activeMacros: [] };
    const homes = new Set(members.map(({ since }) => since.file));
    homes.delete(above.file);
    const imported = [...homes].flatMap((home) => this.installersOf(home));
    const { span } = above.entries[above.entries.length - 1];
    const identity = `together\n${above.file.text.slice(0, span.end)}`;
    const link = this.macros.start(above.name.span, identity, () =>
      installingModule(own, imported),
    );
    const objects = link.call({ site: members[0].site }, programHandle, 'install', []);
    if (objects.length !== members.length) return undefined;
    return members.map(
      ({ site, since }, index) => new HostedMacro(link, objects[index], site, since),
    );
  }

  private installersOf(home: SourceFile): ImportedInstaller[] {
    const { importedAs: module, parsed } = this.macros.sources.get(home) ?? {};
    return (parsed?.module.entries ?? []).flatMap((entry) =>
      module && entry.kind === 'macroRegistration' ? [{ module, name: entry.name }] : [],
    );
  }
}

/** Whether one of `programs` names a class in an `instanceOf` that another is built with too. */
function testForSharedClass(programs: ReadonlySet<MacroProgram>): boolean {
  if (programs.size < 2) return false;
  const namesIn = (files: Iterable<SourceFile>, pattern: RegExp) =>
    [...files].flatMap(({ text }) => [...text.matchAll(pattern)].map(([, name]) => name));
  return [...programs].some((program) => {
    const others = [...programs].filter((other) => other !== program);
    const paths = new Set(others.flatMap(({ ownFiles }) => [...ownFiles].map(({ path }) => path)));
    const shared = [...program.ownFiles].filter(({ path }) => paths.has(path));
    const classes = new Set(namesIn(shared, /\b(?:class|interface)\s+([^\s(:{]+)/g));
    return namesIn(program.ownFiles, /\binstanceOf\s*\(\s*([^\s!)]+)/g).some((name) =>
      classes.has(name),
    );
  });
}
