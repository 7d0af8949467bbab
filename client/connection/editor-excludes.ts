/** The value of files.exclude or search.exclude. */
export type EditorExcludes = Record<string, unknown>;

/**
 * The globs that the built-in search leaves out. One that depends on a sibling file (`when`) cannot be written as a
 * glob and is not applied: better a hit too many than a miss.
 */
export function listExcludedGlobs(files: EditorExcludes = {}, search: EditorExcludes = {}): string[] {
  return Object.entries({ ...files, ...search }).flatMap(([glob, isOn]) =>
    isOn === true && glob.trim() ? [glob] : [],
  );
}
