// Characters that do not change what a text reads as: those that Unicode calls default ignorable, such as zero-width
// spaces and variation selectors, and the vowel marks of Arabic and Hebrew, which writers mostly leave out.
// kernels/assembly/text/rewrites.ts must stop at each of them.
const IGNORABLE = /\p{DI}|\u0640|(?=\p{Mn})[\u0591-\u05c7\u0610-\u06ed]/gu;

export function stripIgnorables(text: string): string {
  return text.replace(IGNORABLE, "");
}

export function isIgnorable(codePoint: number): boolean {
  const isIdeograph = codePoint >= 0x3400 && codePoint < 0xa000;
  return codePoint > 0x7f && !isIdeograph && stripIgnorables(String.fromCodePoint(codePoint)) === "";
}
