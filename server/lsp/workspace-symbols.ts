// Answers workspace/symbol.
import * as v from "valibot";
import { type SymbolInformation, SymbolKind } from "vscode-languageserver/node";
import type { SymbolCategory } from "../documents/outline/categories";
import type { Engine } from "../engine/engine";
import { query } from "../engine/validation/params";
import { fields, validate } from "../engine/validation/schemas";

const PARAMS = fields({ query });

const KINDS: Record<SymbolCategory, SymbolKind> = {
  module: SymbolKind.Module,
  class: SymbolKind.Class,
  interface: SymbolKind.Interface,
  struct: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  enumerator: SymbolKind.EnumMember,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  constructor: SymbolKind.Constructor,
  constant: SymbolKind.Constant,
  variable: SymbolKind.Variable,
  field: SymbolKind.Field,
};

/** A client that lists no kinds knows only those of LSP's first version. One that lists any must cope with all. */
const FIRST_KINDS = { ...KINDS, struct: SymbolKind.Class, enumerator: SymbolKind.Constant };
const LISTS_KINDS = v.object({
  capabilities: v.object({
    workspace: v.object({ symbol: v.object({ symbolKind: v.object({ valueSet: v.array(v.number()) }) }) }),
  }),
});

export class WorkspaceSymbols {
  private readonly kinds: Record<SymbolCategory, SymbolKind>;

  constructor(
    private readonly engine: Engine,
    initializeParams: unknown,
  ) {
    this.kinds = v.is(LISTS_KINDS, initializeParams) ? KINDS : FIRST_KINDS;
  }

  async find(params: unknown, signal: AbortSignal): Promise<SymbolInformation[]> {
    const symbols = await this.engine.findSymbols(validate(PARAMS, params).query, signal);
    return symbols.map(({ name, category, container, uri, start, end }) => ({
      name,
      kind: this.kinds[category],
      containerName: container,
      location: { uri, range: { start, end } },
    }));
  }
}
