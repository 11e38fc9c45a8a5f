// Lists that take little memory. A program's trees hold several for each of its lines.

/** Shared by all who have nothing to list. */
export const none: readonly never[] = [];

/**
 * `list` with one more item, which may be `list` itself. Most lists stay short, and `push` would
 * reserve 17 places for each.
 */
export function extended<Item>(list: Item[] | undefined, item: Item): Item[] {
  if (list === undefined) return [item];
  switch (list.length) {
    case 1:
      return [list[0], item];
    case 2:
      return [list[0], list[1], item];
    case 3:
      return [list[0], list[1], list[2], item];
    default:
      list.push(item);
      return list;
  }
}

/** As `list.map`, for a function that needs `context`, without making a closure for each call. */
export function mapWith<Context, Item, Result>(
  context: Context,
  list: readonly Item[],
  change: (context: Context, item: Item) => Result,
): readonly Result[] {
  let results: Result[] | undefined;
  for (let index = 0; index < list.length; index++) {
    results = extended(results, change(context, list[index]));
  }
  return results ?? none;
}

export function appendTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
