// What the members of arrays and maps do. They have no declaration that could tell.

export interface BuiltIn {
  readonly doc: string;
  /** The names of a method's parameters. */
  readonly parameters?: readonly string[];
}

const members: Record<string, BuiltIn> = {
  length: { doc: 'The number of elements, entries or, in a string, bytes.' },
  empty: { doc: 'Whether the length is 0.' },
  front: { doc: 'The first element.' },
  next: { doc: 'All the elements but the first.' },
  dup: { doc: 'A mutable array with copies of the elements, one level deep.' },
  freeze: { doc: 'An immutable view of the same elements. Older views can still write to them.' },
  ptr: { doc: 'The address of the first element.' },
  base: { doc: 'The address of the block that holds the elements, or null.' },
  keys: { doc: 'The keys in a new array, in the order of insertion.' },
  values: { doc: 'The values in a new array, in the order of `keys`.' },
  has: { doc: 'Whether the map has `key`.', parameters: ['key'] },
  get: {
    doc: 'The value of `key`, or else `fallback`, which is evaluated only then.',
    parameters: ['key', 'fallback'],
  },
  require: {
    doc: 'The value of `key`. If it is missing, `fallback` is evaluated and stored first.',
    parameters: ['key', 'fallback'],
  },
  set: { doc: 'Inserts or replaces, as `map[key] = value` does.', parameters: ['key', 'value'] },
  remove: { doc: 'Removes the entry, and tells whether it was there.', parameters: ['key'] },
  clear: { doc: 'Removes all entries.' },
  resize: { doc: 'A separate copy with that many slots.', parameters: ['slots'] },
  allocate: { doc: 'An empty map with that many slots.', parameters: ['slots'] },
};

export function builtInMember(name: string): BuiltIn | undefined {
  return Object.hasOwn(members, name) ? members[name] : undefined;
}

/** `assert` is a macro. */
export const assertion = {
  head: 'void assert',
  parameters: [{ text: 'condition' }, { text: 'message = ""' }],
  doc: 'Ends the program if `condition` is false, and shows `message` and the values compared.',
};
