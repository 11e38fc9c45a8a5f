// The projects that the editor has to do with, and which of them each open file belongs to.

import path from 'node:path';
import type * as lsp from 'vscode-languageserver';
import { cacheFolder } from '../../system/cache.ts';
import { contains, isFolder, statOf } from '../../system/files.ts';
import type { Home, Look, Setup } from '../messages.ts';
import { realPathOf } from '../paths.ts';
import { type Document, Documents } from './documents.ts';
import { homeOfFile, homeOfFolder } from './homes.ts';
import { Project, type Surroundings } from './project.ts';
import { Publisher } from './publisher.ts';

export class Workspace implements Surroundings {
  readonly open = new Documents();
  private setup: Omit<Setup, 'home'>;
  private readonly publisher: Publisher;
  /** By their homes, as JSON. */
  private readonly projects = new Map<string, Project>();
  private owners = new Map<Document, Project>();
  /** The folders whose files are for reading: the library, and the fetched packages. */
  private readonly foreign: readonly string[];

  constructor(
    setup: Workspace['setup'],
    library: string,
    send: (params: lsp.PublishDiagnosticsParams) => void,
  ) {
    this.setup = setup;
    this.publisher = new Publisher(this.open, send);
    this.foreign = [library, path.join(cacheFolder(), 'git')].map(realPathOf);
  }

  documents(): Document[] {
    return this.open.all();
  }

  ownerOf(document: Document): Project | undefined {
    return this.owners.get(document);
  }

  reported(): void {
    this.publisher.publish([...this.projects.values()], (document) => this.projectsOf(document)[0]);
  }

  /** All that may see the document, the one that knows it best first. */
  projectsOf(document: Document): Project[] {
    const owner = this.ownerOf(document);
    const others = [...this.projects.values()]
      .filter((project) => project !== owner && project.holds(document.path) > 0)
      .filter((project) => !owner || project.setup.home.hasManifest);
    return owner ? [owner, ...others] : others;
  }

  /** The same, and at least one, even for a file that is not open. */
  projectsFor(document: Document): Project[] {
    if (this.open.get(document.text.uri) || this.isForeign(document)) {
      const projects = this.projectsOf(document);
      if (projects.length > 0) return projects;
    }
    return [...new Set([this.projectAt(this.homeOf(document)), ...this.projectsOf(document)])];
  }

  allProjects(): Project[] {
    return [...this.projects.values()];
  }

  /** The document is new, or has a new text. */
  changed(document: Document): void {
    this.open.raise(document);
    this.arrange([document], []);
  }

  closed(document: Document): void {
    this.open.remove(document);
    const twin = this.open.at(document.path);
    this.arrange(twin ? [twin] : [], twin ? [] : [document.path]);
    this.reported();
  }

  /** Files may have changed on disk. */
  look(look: Look): void {
    this.arrange([], []);
    for (const project of this.projects.values()) project.look(look);
  }

  allowMacros(runsMacros: boolean): void {
    if (runsMacros === this.setup.runsMacros) return;
    this.setup = { ...this.setup, runsMacros };
    void this.stop();
    this.arrange([], []);
  }

  async stop(): Promise<void> {
    const stopping = this.allProjects().map((project) => project.stop());
    this.projects.clear();
    await Promise.all(stopping);
  }

  /** Gives each document its project, tells the projects the news, and ends those of no use. */
  arrange(changed: readonly Document[], closed: readonly string[]): void {
    const before = this.owners;
    const ofFolders = this.open.folders
      .filter(isFolder)
      .map((folder) => this.projectAt(homeOfFolder(folder)));
    const documents = this.documents();
    this.owners = new Map();
    for (const document of documents.filter((each) => !this.isForeign(each))) {
      // An edit moves no other file, and must not wait for the disk to say so.
      const settled = changed.length > 0 && !changed.includes(document) && before.get(document);
      this.owners.set(document, settled || this.projectAt(this.homeOf(document)));
    }
    const wanted = new Set([...ofFolders, ...this.owners.values()]);
    // What go-to-definition has opened is explained by a project that uses it, while there is one.
    for (const document of documents.filter((each) => this.isForeign(each))) {
      const user = this.allProjects().find((project) => project.holds(document.path) > 0);
      if (user) wanted.add(user);
      else wanted.add(this.own(document));
    }

    const moved = documents.filter(
      (each) => changed.includes(each) || before.get(each) !== this.owners.get(each),
    );
    for (const [key, project] of this.projects) {
      if (wanted.has(project) || project.isAsked) {
        if (moved.length + closed.length > 0) project.update(moved, closed);
        continue;
      }
      this.projects.delete(key);
      void project.stop();
      this.reported();
    }
    for (const project of ofFolders) if (project.setup.home.hasManifest) project.startOnce();
  }

  private isForeign(document: Document): boolean {
    return this.foreign.some((folder) => contains(folder, document.path));
  }

  private own(document: Document): Project {
    const project = this.projectAt(this.homeOf(document));
    this.owners.set(document, project);
    return project;
  }

  private homeOf({ path: file, text, isUntitled }: Document): Home {
    if (!isUntitled) return homeOfFile(file, text.getText(), this.open.folderOf(file));
    const folder = this.open.folders.find(isFolder);
    if (folder !== undefined) return homeOfFolder(folder);
    return {
      folder: path.dirname(this.setup.executable),
      hasManifest: false,
      workspace: undefined,
    };
  }

  private projectAt(home: Home): Project {
    // A process would stay behind in a folder that has been deleted and made again.
    const key = JSON.stringify([home, statOf(home.folder)?.ino]);
    const project = this.projects.get(key) ?? new Project({ ...this.setup, home }, this);
    this.projects.set(key, project);
    return project;
  }
}
