// What the kernel imports. This file's name is the name of the import object's member.

/** A character's class, as `charClass` in text/tokens.ts gives it. */
export declare function classify(codePoint: u32): i32;

/** Does not return. */
export declare function throwOutOfMemory(): void;
