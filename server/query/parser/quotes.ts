/** The quotes that close each opening one, likeliest first: an input method may be out of step, or switched. */
const CLOSERS: Partial<Record<string, string[]>> = {
  '"': ['"', "”"],
  "“": ["”", "“", '"'],
  "”": ["“", "”", '"'],
  "＂": ["＂", '"'],
  "「": ["」"],
  "『": ["』"],
};

export function isQuote(character: string): boolean {
  return CLOSERS[character] !== undefined;
}

/** Where the quote at `open` closes, or -1. A backslash hides a closing quote, unless no other follows. */
export function closingQuoteOf(text: string, open: number): number {
  for (const closer of CLOSERS[text.charAt(open)] ?? []) {
    const first = text.indexOf(closer, open + 1);
    if (first < 0) continue;
    for (let at = open + 1; at < text.length; at += text[at] === "\\" ? 2 : 1) {
      if (text[at] === closer) return at;
    }
    return first;
  }
  return -1;
}
