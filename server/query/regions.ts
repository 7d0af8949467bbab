// `in:`, which limits terms to some kinds of region: code, comments or strings.
import type { RegionKind } from "../documents/outline/code-outline";

export const REGION_KINDS: readonly RegionKind[] = ["code", "comment", "string"];

/** What the `in:` and `-in:` around a term say. With nothing included, it counts wherever it is not excluded. */
export interface RegionLimit {
  included: RegionKind[];
  excluded: RegionKind[];
}

/** Undefined unless each item of the list is a kind of region. */
export function parseRegionLimit(list: string): RegionLimit | undefined {
  const items = list.toLowerCase().split(/[,，|]/);
  const included = REGION_KINDS.filter((kind) => items.includes(kind));
  return included.length === new Set(items).size ? { included, excluded: [] } : undefined;
}

export function negateRegionLimit({ included, excluded }: RegionLimit): RegionLimit {
  return { included: excluded, excluded: included };
}

/** Several `in:` are a union, and several `-in:` all hold. */
export function mergeRegionLimits(limits: (RegionLimit | undefined)[]): RegionLimit | undefined {
  if (limits.every((limit) => limit === undefined)) return undefined;
  const collect = (side: keyof RegionLimit): RegionKind[] =>
    REGION_KINDS.filter((kind) => limits.some((limit) => limit?.[side].includes(kind)));
  return { included: collect("included"), excluded: collect("excluded") };
}

export function allowsRegion({ included, excluded }: RegionLimit, kind: RegionKind): boolean {
  return (included.length === 0 || included.includes(kind)) && !excluded.includes(kind);
}

const REGION_NAMES: Record<RegionKind, string> = { code: "code", comment: "comments", string: "strings" };

export function describeRegionLimit({ included, excluded }: RegionLimit): string {
  const list = (kinds: RegionKind[], joint: string): string =>
    kinds.map((kind) => REGION_NAMES[kind]).join(joint);
  return [
    included.length > 0 && `in ${list(included, " or ")}`,
    excluded.length > 0 && `outside ${list(excluded, " and ")}`,
  ]
    .filter(Boolean)
    .join(" but ");
}
