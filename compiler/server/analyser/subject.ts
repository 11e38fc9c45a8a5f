// The project, as the queries want it for one question.

import { libraryPackage } from '../../check/core/host.ts';
import type { CheckResult } from '../../check/program.ts';
import type { PackageFolder } from '../../driver/package-set.ts';
import { moduleNameOf } from '../../driver/sources.ts';
import type * as queries from '../../queries/index.ts';
import type { SourceFile } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { inertTreeOf } from '../inert-parse.ts';
import type { Checks } from './checks.ts';
import type { Project } from './project.ts';

export class Subject implements queries.Project {
  private readonly project: Project;
  private readonly checks: Checks;
  private readonly pause: () => void;
  private own: readonly syntax.Module[] | undefined;

  constructor(project: Project, checks: Checks, pause: () => void) {
    this.project = project;
    this.checks = checks;
    this.pause = pause;
  }

  check({ observer, files, focus, texts }: queries.CheckRequest): CheckResult {
    const roots =
      files?.flatMap((file) => this.project.locationOf(file) ?? []) ??
      this.project.roots().locations;
    return this.checks.run({
      roots,
      wholeFiles: new Set(roots.map(({ file }) => file)),
      substitutes: new Map(Array.from(texts ?? [], ([file, text]) => [file, { ...file, text }])),
      observer,
      focus,
      pause: this.pause,
    });
  }

  ownModules(): readonly syntax.Module[] {
    this.own ??= this.project.roots().locations.map(({ file }) => this.checks.treeOf(file));
    return this.own;
  }

  /** Also the loose files that no open one has to do with, and the dependencies. */
  searchedModules(): syntax.Module[] {
    const { own, packages, setup } = this.project;
    const members = setup.home.hasManifest ? packages.all : [own];
    const listed = members
      .filter((member) => member === own || member.name !== libraryPackage)
      .flatMap((member) => this.modulesIn(member))
      .map((module) => module.tree());
    return [...new Set([...this.ownModules(), ...listed])];
  }

  importable(file: SourceFile): queries.ImportableModule[] {
    const { packages, own } = this.project;
    const { name, dependencies } =
      packages.all.find((it) => it.name === this.project.locationOf(file)?.packageName) ?? own;
    const members = [name, ...dependencies].flatMap((each) =>
      packages.all.filter((it) => it.name === each),
    );
    const modules = new Map<string, queries.ImportableModule>();
    for (const module of members.flatMap((member) => this.modulesIn(member))) {
      if (!modules.has(module.name)) modules.set(module.name, module);
    }
    return [...modules.values()];
  }

  private modulesIn(member: PackageFolder): queries.ImportableModule[] {
    const { project, checks } = this;
    return project.modulesOf(member).flatMap((within) => {
      const file = project.files.readable(`${member.folder}/${within}`);
      if (!file) return [];
      const tree = () => (member.name === libraryPackage ? inertTreeOf(file) : checks.treeOf(file));
      return { name: moduleNameOf(within), packageName: member.name, tree };
    });
  }
}
