/**
 * Makes the engines agree when two cuts have equal weight, such as 买 买买 and 买买 买, or two pairs of user words
 * with one frequency. nodejieba takes the shorter word first and jieba-wasm the longer, unless rounding
 * decides. This moves each such boundary to the left.
 */
export function breakTies(words: string[], userWords: ReadonlyMap<string, number>): string[] {
  // The dictionary's frequencies are not available here, so any other word ties only with itself.
  const getWeight = (word: string): number | string => userWords.get(word) ?? word;
  for (let at = 1; at < words.length; at++) {
    const mayTie =
      words[at - 1].startsWith(words[at]) || userWords.has(words[at - 1]) || userWords.has(words[at]);
    if (!mayTie) continue;
    const [first, second] = [getWeight(words[at - 1]), getWeight(words[at])];
    const pair = words[at - 1] + words[at];
    for (let split = 1; split < words[at - 1].length; split++) {
      const [left, right] = [pair.slice(0, split), pair.slice(split)];
      const [third, fourth] = [getWeight(left), getWeight(right)];
      if (!(first === third && second === fourth) && !(first === fourth && second === third)) continue;
      words[at - 1] = left;
      words[at] = right;
      // The previous pair has changed too, so check it again.
      at = Math.max(0, at - 2);
      break;
    }
  }
  return words;
}
