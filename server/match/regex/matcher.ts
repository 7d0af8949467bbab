import type { Pattern } from "./jobs";

const CLASS = String.raw`(\[(?:[^\\\]]|\\.)*\])`;
const UNBOUNDED = String.raw`(?:[*+]|\{\d+,\})`;
/**
 * Recognises a pattern that starts with an unbounded repetition of a class, possibly alone in a group, or that
 * consists of one counted repetition of a class.
 */
const LEADING_RUN = new RegExp(
  String.raw`^(?:${CLASS}(?:${UNBOUNDED}|\{[\d,]+\}$)|\(${CLASS}${UNBOUNDED}\??\)(?![*+?{]))`,
);
const BACKREFERENCE = /\\[1-9k]/;

/** Returns the first match at or after an offset. */
export type Matcher = (text: string, from: number) => RegExpExecArray | null;

/**
 * V8 tries a pattern such as `.*x` or `\w+x` from every character of a run, which is quadratic on a long line. If it
 * fails at one character it also fails at the next, so a lookbehind restricts it to the start of each run.
 */
export function compileMatcher({ source, flags }: Pattern): Matcher {
  const compile = (prefix: string, flag: string): Matcher => {
    const expression = new RegExp(prefix + source, flags.replace("g", "") + flag);
    return (text, from) => {
      expression.lastIndex = from;
      return expression.exec(text);
    };
  };
  const run = BACKREFERENCE.test(source) ? null : LEADING_RUN.exec(source);
  if (!run) return compile("", "g");
  const here = compile("", "y");
  const fromRunStart = compile(`(?<!${run.at(1) ?? run[2]})`, "g");
  return (text, from) => here(text, from) ?? fromRunStart(text, from);
}
