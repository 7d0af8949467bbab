import type { RegexBudget } from "./budget";

const CLASS = String.raw`(\[(?:[^\\\]]|\\.)*\])`;
const UNBOUNDED = String.raw`(?:[*+]|\{\d+,\})`;
/** Recognises a pattern that starts with an unbounded repetition of a class, possibly alone in a group. */
const LEADING_RUN = new RegExp(String.raw`^(?:${CLASS}${UNBOUNDED}|\(${CLASS}${UNBOUNDED}\??\)(?![*+?{]))`);
const COUNTED_RUN = new RegExp(String.raw`^${CLASS}\{[\d,]+\}$`);
const BACKREFERENCE = /\\[1-9k]/;

export interface Pattern {
  source: string;
  flags: string;
  /** An assertion that must hold where a match ends. */
  ending?: string;
}

/** Returns the first match at or after an offset. */
export type Matcher = (text: string, from: number) => RegExpExecArray | null;

/**
 * V8 tries a pattern such as `.*x` or `\w+x` from every character of a run, which is quadratic on a long line. If it
 * fails at one character it also fails at the next, so a lookbehind restricts it to the start of each run.
 */
export function compileMatcher(
  { source, flags, ending = "" }: Pattern,
  budget: Pick<RegexBudget, "scan">,
): Matcher {
  const compile = (prefix: string, flag: string): Matcher => {
    const expression = new RegExp(`(?:${prefix}${source})${ending}`, flags + flag);
    return (text, from) => budget.scan(expression, text, from);
  };
  const run = BACKREFERENCE.test(source)
    ? null
    : (LEADING_RUN.exec(source) ?? (ending ? null : COUNTED_RUN.exec(source)));
  if (!run) return compile("", "g");
  const here = compile("", "y");
  const fromRunStart = compile(`(?<!${run.at(1) ?? run[2]})`, "g");
  return (text, from) => (from > 0 ? here(text, from) : null) ?? fromRunStart(text, from);
}
