// What the kernel asks of JavaScript. See `LookupHost` in kernels/lookup.ts.

export declare function readSegment(start: i32, size: i32, address: usize): void;
export declare function rejectPage(page: i32): void;
export declare function judgeWord(start: usize, end: usize): i32;
export declare function collectWord(start: usize, end: usize, docFrequency: i32): i32;
export declare function collectGram(first: i32, second: i32, docFrequency: i32): i32;
export declare function isWordCharacter(codePoint: i32): bool;
