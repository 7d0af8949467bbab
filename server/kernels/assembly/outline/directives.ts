// Reads the C preprocessor's lines: macros, includes, and which branches of a condition can be outlined together.
import { KIND_FUNCTION, KIND_VALUE } from "./layout";
import { addImport, addSymbol, setExtent } from "./symbols";
import * as text from "./text";
import { byteAt, findBreak, findWordEnd, skipBlanks, textLength } from "./text";

const MAX_CONDITION_DEPTH = 64;
// A directive's first four letters, as they are loaded.
const DEFINE = 0x69666564;
const INCLUDE = 0x6c636e69;
const IMPORT = 0x6f706d69;
const ELSE = 0x65736c65;
const ELIF = 0x66696c65;
const ENDIF = 0x69646e65;
const IF = 0x6669;

/** For each open condition, how many brackets were open at its start. */
const bracketDepths = memory.data(4 * MAX_CONDITION_DEPTH, 4);
let depth = 0;
/** The depth of the condition whose branch is passed over, or 0. */
let deadDepth = 0;

export function resetDirectives(): void {
  depth = 0;
  deadDepth = 0;
}

/** Within `#if 0`, or in a later branch of a condition whose first branch left a bracket open or closed one. */
export function isInDeadBranch(): bool {
  return deadDepth != 0;
}

/** Returns the end of the directive that starts at `start`. */
export function readDirective(start: i32, bracketDepth: i32): i32 {
  let end = findBreak(start);
  while (end < textLength && byteAt(end - 1) == text.BACKSLASH) end = findBreak(text.skipBreak(end));
  store<u8>(text.textAddress() + start, text.DIRECTIVE);
  const word = skipBlanks(start + 1);
  const argument = skipBlanks(findWordEnd(word));
  const letters = load<i32>(text.textAddress() + word);

  if (letters == DEFINE) addMacro(start, argument, end);
  else if (letters == INCLUDE || letters == IMPORT) addImport(start, end);
  else if ((letters & 0xffff) == IF) {
    if (++depth < MAX_CONDITION_DEPTH) store<i32>(bracketDepths + 4 * depth, bracketDepth);
    if (deadDepth == 0 && byteAt(argument) == text.ZERO && byteAt(skipBlanks(argument + 1)) < text.SPACE)
      deadDepth = depth;
  } else if (depth > 0 && (letters == ELSE || letters == ELIF || letters == ENDIF)) {
    if (deadDepth == depth) deadDepth = 0;
    if (letters == ENDIF) depth--;
    else if (
      deadDepth == 0 &&
      depth < MAX_CONDITION_DEPTH &&
      load<i32>(bracketDepths + 4 * depth) != bracketDepth
    )
      deadDepth = depth;
  }
  return end;
}

function addMacro(start: i32, name: i32, end: i32): void {
  const nameEnd = findWordEnd(name);
  if (nameEnd == name) return;
  const kind = byteAt(nameEnd) == text.OPEN_PARENTHESIS ? KIND_FUNCTION : KIND_VALUE;
  setExtent(addSymbol(kind, name, nameEnd), start, end);
}
