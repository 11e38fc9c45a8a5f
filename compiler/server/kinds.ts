// The protocol's numbers for the kinds of names.

import { CompletionItemKind as Item, SymbolKind } from 'vscode-languageserver';
import type { NameKind } from '../queries/results.ts';

export const kinds: Record<NameKind, { readonly symbol: SymbolKind; readonly item: Item }> = {
  module: { symbol: SymbolKind.Module, item: Item.Module },
  function: { symbol: SymbolKind.Function, item: Item.Function },
  method: { symbol: SymbolKind.Method, item: Item.Method },
  constructor: { symbol: SymbolKind.Constructor, item: Item.Constructor },
  struct: { symbol: SymbolKind.Struct, item: Item.Struct },
  union: { symbol: SymbolKind.Struct, item: Item.Struct },
  class: { symbol: SymbolKind.Class, item: Item.Class },
  interface: { symbol: SymbolKind.Interface, item: Item.Interface },
  enum: { symbol: SymbolKind.Enum, item: Item.Enum },
  enumMember: { symbol: SymbolKind.EnumMember, item: Item.EnumMember },
  alias: { symbol: SymbolKind.Constant, item: Item.Constant },
  field: { symbol: SymbolKind.Field, item: Item.Field },
  variable: { symbol: SymbolKind.Variable, item: Item.Variable },
  parameter: { symbol: SymbolKind.Variable, item: Item.Variable },
  typeParameter: { symbol: SymbolKind.TypeParameter, item: Item.TypeParameter },
  unittest: { symbol: SymbolKind.Function, item: Item.Function },
  symbol: { symbol: SymbolKind.Constant, item: Item.Value },
  keyword: { symbol: SymbolKind.Key, item: Item.Keyword },
};
