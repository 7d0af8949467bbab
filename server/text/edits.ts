/**
 * Whether at most `edits` insertions, deletions, replacements or swaps of neighbours turn one text into the other.
 * It gives up after a few characters on unlike words, which a full distance table cannot, and a typo is held
 * against a whole vocabulary.
 */
export function withinEdits(left: string, right: string, edits: number): boolean {
  return withinEditsFrom(left, 0, right, 0, edits);
}

function withinEditsFrom(left: string, i: number, right: string, j: number, edits: number): boolean {
  if (Math.abs(left.length - i - (right.length - j)) > edits) return false;
  while (i < left.length && left.charCodeAt(i) === right.charCodeAt(j)) {
    i++;
    j++;
  }
  if (i >= left.length || j >= right.length) return true;
  if (edits === 0) return false;
  const swapped =
    left.charCodeAt(i) === right.charCodeAt(j + 1) && left.charCodeAt(i + 1) === right.charCodeAt(j);
  return (
    withinEditsFrom(left, i + 1, right, j + 1, edits - 1) ||
    withinEditsFrom(left, i + 1, right, j, edits - 1) ||
    withinEditsFrom(left, i, right, j + 1, edits - 1) ||
    (swapped && withinEditsFrom(left, i + 2, right, j + 2, edits - 1))
  );
}
