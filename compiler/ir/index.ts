export * from './builder.ts';
export * from './counts.ts';
export * from './debug.ts';
export * from './graph.ts';
export * from './instructions.ts';
export * from './module.ts';
export * from './types.ts';
export * from './values.ts';
