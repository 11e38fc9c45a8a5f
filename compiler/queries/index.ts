// What an editor asks about a program. The answers come from the checker, through an observer.

export { complete } from './completion/complete.ts';
export { inlayHints } from './hints.ts';
export { hover } from './hover.ts';
export { definition, typeDefinition } from './navigation.ts';
export { outline, workspaceSymbols } from './outline.ts';
export type * from './project.ts';
export { highlights, implementations, references } from './references.ts';
export { prepareRename, rename } from './rename/rename.ts';
export type * from './results.ts';
export { signatureHelp } from './signatures.ts';
