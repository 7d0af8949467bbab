// Each shell's way to write a word in which no character has a meaning.

const PLAIN_WORD = /^[\w.+-]+$/;

/** For bash and zsh. */
export function quoteForSh(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function quoteForFish(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replace(/['\\]/g, "\\$&")}'`;
}

/** PowerShell also takes curved quotes for quotes. */
export function quoteForPowerShell(word: string): string {
  return `'${word.replace(/['‘’‚‛]/g, "$&$&")}'`;
}
