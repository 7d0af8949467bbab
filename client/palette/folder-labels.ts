const ELLIPSIS = "…";

/**
 * For each folder, the end of its path that tells it from the other folders: its own name, and only those names above
 * it that rule another out. So `a/src/main/java/util` beside `a/src/test/java/util` is `…/main/…/util`.
 */
export function abbreviateFolders(folders: string[]): Map<string, string> {
  const paths = new Map(folders.map((folder) => [folder, folder.split("/").reverse()]));
  return new Map([...paths].map(([folder, names]) => [folder, abbreviate(names, [...paths.values()])]));
}

/** Paths are lists of names, innermost first. `all` includes `names`. */
function abbreviate(names: string[], all: string[][]): string {
  const shown: string[] = [];
  let alike = all;
  names.forEach((name, depth) => {
    const stillAlike = alike.filter((other) => other.at(depth) === name);
    if (depth === 0 || stillAlike.length < alike.length) shown.push(name);
    else if (shown.at(-1) !== ELLIPSIS) shown.push(ELLIPSIS);
    alike = stillAlike;
  });
  // A path that is the end of a longer one has no name that tells it from that one.
  return (alike.length > 1 ? names : shown).toReversed().join("/");
}
