// What the process that speaks the protocol and the analyser of a project tell each other.
// A file goes by its real path, also where the protocol has a `uri`: only the former knows how the
// editor spells it.

import type * as lsp from 'vscode-languageserver';

export interface Setup {
  readonly executable: string;
  /** The flags of neat.ini and of the command line. */
  readonly flags: readonly string[];
  readonly home: Home;
  readonly runsMacros: boolean;
}

/** The folder from which `neat check` would be run. */
export interface Home {
  readonly folder: string;
  readonly hasManifest: boolean;
  /** The folder of the workspace that holds it. Outside of any, only imports lead to other files. */
  readonly workspace: string | undefined;
}

/** The text of a file that is open in the editor. */
export interface OpenFile {
  readonly path: string;
  readonly text: string;
  /** It is to be checked even if nothing imports it. */
  readonly isRoot: boolean;
  readonly isUntitled: boolean;
}

export interface Update {
  readonly kind: 'update';
  /** Grows with each update that may change what the analyser finds. */
  readonly epoch: number;
  readonly opened: readonly OpenFile[];
  readonly closed: readonly string[];
}

/** Files may have changed on disk, certainly those in `paths`. */
export interface Look {
  readonly kind: 'look';
  readonly paths: readonly string[];
  /** The user has saved them. */
  readonly isSave: boolean;
}

interface Cursor {
  readonly path: string;
  readonly position: lsp.Position;
}

interface Selection {
  readonly path: string;
  readonly range: lsp.Range;
}

export interface FileEdits {
  readonly uri: string;
  readonly edits: lsp.TextEdit[];
}

export interface QuickFix {
  readonly title: string;
  readonly diagnostic: lsp.Diagnostic;
  readonly isPreferred: boolean;
  readonly changes: readonly FileEdits[];
}

export interface Questions {
  fixes: [Selection, QuickFix[]];
  hover: [Cursor, { range: lsp.Range; code: string; doc: string | undefined } | null];
  definition: [Cursor, lsp.Location[]];
  typeDefinition: [Cursor, lsp.Location[]];
  implementations: [Cursor, lsp.Location[]];
  references: [Cursor & { readonly withDeclaration: boolean }, lsp.Location[]];
  highlights: [Cursor, lsp.DocumentHighlight[]];
  prepareRename: [Cursor, { range: lsp.Range; placeholder: string } | null];
  rename: [Cursor & { readonly newName: string }, FileEdits[]];
  /** The edits in a project whose dependency has the name renamed. */
  followRename: Questions['rename'];
  completion: [Cursor, lsp.CompletionList];
  signature: [Cursor, lsp.SignatureHelp | null];
  hints: [Selection, lsp.InlayHint[]];
  symbols: [{ readonly query: string }, lsp.SymbolInformation[]];
}

export type Topic = keyof Questions;
export type Details<About extends Topic> = Questions[About][0];
export type Answer<About extends Topic> = Questions[About][1];
export type Question = { [About in Topic]: { readonly topic: About } & Details<About> }[Topic];

export type ToAnalyser =
  | Update
  | Look
  | { readonly kind: 'ask'; readonly id: number; readonly question: Question }
  | { readonly kind: 'cancel'; readonly id: number };

export interface Report {
  readonly kind: 'report';
  readonly epoch: number;
  readonly diagnostics: ReadonlyMap<string, readonly lsp.Diagnostic[]>;
}

export type FromAnalyser =
  | Report
  /** The folders of the project's packages, the library's too. */
  | { readonly kind: 'packages'; readonly folders: readonly string[] }
  /** A user's macro is about to be built or run, so answers may take long. */
  | { readonly kind: 'macros' }
  | { readonly kind: 'answer'; readonly id: number; readonly answer: Answer<Topic> }
  | { readonly kind: 'refusal'; readonly id: number; readonly reason: string };

/** The `code` of the diagnostic that says that a file's macros have not been run. */
export const macrosOffCode = 'macros-off';
