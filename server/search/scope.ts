import type { SearchParams } from "../../shared/search";
import type { Candidate, Selection } from "../backends/backend";
import { absolutePathOf, relativePathIn } from "../files/paths";
import { InputError } from "../input-error";
import { compileGlobs } from "../query/globs";

/** Where a search looks, apart from what its query says. */
export interface Scope extends Pick<Selection, "acceptsPath" | "within"> {
  has(candidate: Candidate): boolean;
}

export function scopeOf({
  include = [],
  exclude = [],
  within: uri,
}: Pick<SearchParams, "include" | "exclude" | "within">): Scope {
  const within = uri === undefined ? undefined : absolutePathOf(uri);
  if (uri !== undefined && within === undefined) throw new InputError(`within: ${uri} is not a file: URI`);
  const isIncluded = include.length > 0 ? compileGlobs(include) : undefined;
  const isExcluded = exclude.length > 0 ? compileGlobs(exclude) : undefined;
  const acceptsPath =
    (isIncluded ?? isExcluded) &&
    ((path: string): boolean => isIncluded?.(path) !== false && !isExcluded?.(path));
  const liesWithin = (candidate: Candidate, folder: string): boolean => {
    const location = absolutePathOf(candidate.uri);
    return location !== undefined && relativePathIn(folder, location) !== undefined;
  };
  return {
    acceptsPath,
    within,
    has: (candidate) =>
      acceptsPath?.(candidate.path) !== false && (within === undefined || liesWithin(candidate, within)),
  };
}
