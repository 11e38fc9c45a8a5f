// Tells the editor the diagnostics of all projects, each time that those of a file have changed.

import type * as lsp from 'vscode-languageserver';
import { type Document, type Documents, untitledFolder } from './documents.ts';
import type { Project } from './project.ts';

interface Published {
  readonly json: string;
  /** Absent for a file that is not open. */
  readonly document: Document | undefined;
  readonly version: number | undefined;
}

export class Publisher {
  private readonly documents: Documents;
  private readonly send: (params: lsp.PublishDiagnosticsParams) => void;
  /** By URI. */
  private readonly published = new Map<string, Published>();

  constructor(documents: Documents, send: Publisher['send']) {
    this.documents = documents;
    this.send = send;
  }

  /** Each text of an open file gets an answer, even if that is the same as before. */
  publish(
    projects: readonly Project[],
    judgeOf: (document: Document) => Project | undefined,
  ): void {
    const { documents } = this;
    const open = documents.all();
    const reported = projects.flatMap(({ report }) => [...(report?.diagnostics.keys() ?? [])]);
    const live = new Set<string>();
    for (const file of new Set([...reported, ...open.map(({ path }) => path)])) {
      const document = documents.at(file);
      if (!document && file.startsWith(untitledFolder)) continue;
      const uri = documents.uriOf(file);
      live.add(uri);
      const judge = document && judgeOf(document);
      const tellers = projects.filter(({ report }) => report?.diagnostics.has(file));
      const current = tellers.filter((project) => project.isCurrentFor(file));
      if (judge ? !judge.isCurrentFor(file) : current.length < tellers.length) continue;
      this.offer(uri, document, this.merge(current, file));
    }
    for (const [uri, { json }] of this.published) {
      if (live.has(uri)) continue;
      this.published.delete(uri);
      if (json !== '[]') this.send({ uri, diagnostics: [] });
    }
  }

  /** Two projects find the same in a package that both use. */
  private merge(projects: readonly Project[], file: string): lsp.Diagnostic[] {
    const all = projects.flatMap(({ report }) => report?.diagnostics.get(file) ?? []);
    const distinct = new Map(all.map((each) => [JSON.stringify([each.range, each.message]), each]));
    return Array.from(distinct.values(), (each) => respelt(each, this.documents));
  }

  private offer(uri: string, document: Document | undefined, diagnostics: lsp.Diagnostic[]): void {
    const json = JSON.stringify(diagnostics);
    const version = document?.text.version;
    const before = this.published.get(uri);
    if (before?.json === json && before.document === document && before.version === version) return;
    this.published.set(uri, { json, document, version });
    this.send({ uri, version, diagnostics });
  }
}

export function respelt(diagnostic: lsp.Diagnostic, documents: Documents): lsp.Diagnostic {
  const relatedInformation = diagnostic.relatedInformation?.map(({ location, message }) => ({
    location: { ...location, uri: documents.uriOf(location.uri) },
    message,
  }));
  return relatedInformation ? { ...diagnostic, relatedInformation } : diagnostic;
}
