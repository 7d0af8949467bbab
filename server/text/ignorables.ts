// Characters that do not change what a text reads as: those that Unicode calls default ignorable, such as zero-width
// spaces and variation selectors, and the vowel marks of Arabic and Hebrew, which writers mostly leave out.
// kernels/assembly/text/rewrites.ts must stop at each of them.
const IGNORABLE = /\p{DI}|\u0640|(?=\p{Mn})[\u0591-\u05c7\u0610-\u06ed]/gu;

const [IS_IGNORABLE, IS_VISIBLE] = [1, 2];
/** By code point; 0 until it has been met. */
const verdicts = Buffer.alloc(0x110000);

export function stripIgnorables(text: string): string {
  return text.replace(IGNORABLE, "");
}

export function isIgnorable(codePoint: number): boolean {
  verdicts[codePoint] ||= stripIgnorables(String.fromCodePoint(codePoint)) === "" ? IS_IGNORABLE : IS_VISIBLE;
  return verdicts[codePoint] === IS_IGNORABLE;
}
