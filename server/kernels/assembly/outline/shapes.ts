// Matches a statement against the shapes of its context. A shape is a regular expression over tokens, run by backtracking.
import * as layout from "./layout";
import { endsWithSemicolon, features, MAX_TOKENS, takeLateBody, tokenAt, tokenCount } from "./statements";
import { field, GREATER, isInSet, LESS } from "./text";

/** A statement may take this many steps for each token, which keeps the time linear whatever the shapes are. */
const STEPS_PER_TOKEN = 96;
const MAX_ENTRIES = 4 * MAX_TOKENS;

class Mark {
  type: i32 = 0;
  argument: i32 = 0;
  /** The index of the token after it. */
  token: i32 = 0;
}

const marks = memory.data(12 * MAX_ENTRIES, 4);
export let markCount = 0;
/** Where to go back to: an instruction, a token and a count of marks. */
const choices = memory.data(12 * MAX_ENTRIES, 4);
let steps = 0;

export function markAt(index: i32): Mark {
  return changetype<Mark>(marks + 12 * index);
}

export function allowSteps(): void {
  steps = STEPS_PER_TOKEN * (tokenCount + 2);
}

/** Leaves the marks of the first shape that matches the tokens from `first` on. */
export function matchShapes(context: i32, first: i32): bool {
  const code = tokenAt(first).code;
  for (let shape = context + layout.CONTEXT_SHAPES; field(shape) != 0; shape += layout.SHAPE_BYTES) {
    if ((field(shape + layout.SHAPE_FEATURES) & ~features) != 0) continue;
    if (isInSet(field(shape + layout.SHAPE_FIRST), code) && run(field(shape + layout.SHAPE_PROGRAM), first))
      return true;
  }
  return false;
}

function run(instruction: i32, token: i32): bool {
  let choiceCount = 0;
  let count = 0;
  let left = steps;
  while (--left > 0 && max(choiceCount, count) < MAX_ENTRIES) {
    const argument = field(instruction + 4);
    let following = instruction + layout.INSTRUCTION_BYTES;
    let passes: bool = true;
    switch (field(instruction)) {
      case layout.OP_TAKE:
        passes = isInSet(argument, tokenAt(token++).code);
        break;
      case layout.OP_PEEK:
        passes = isInSet(argument, tokenAt(token).code);
        break;
      case layout.OP_FORK:
        if (isInSet(argument, tokenAt(token).code))
          addChoice(choiceCount++, instruction + field(instruction + 8), token, count);
        else following = instruction + field(instruction + 8);
        break;
      case layout.OP_JUMP:
        following = instruction + field(instruction + 8);
        break;
      case layout.OP_SEEK:
        for (; token < tokenCount && !isInSet(argument, tokenAt(token).code); token++) left--;
        if (token < tokenCount) addChoice(choiceCount++, instruction, token + 1, count);
        break;
      case layout.OP_ANGLES: {
        passes = tokenAt(token).code == LESS;
        if (!passes) break;
        let depth = 1;
        for (token++; depth > 0 && token < tokenCount; token++, left--)
          depth += i32(tokenAt(token).code == LESS) - i32(tokenAt(token).code == GREATER);
        passes = depth == 0;
        break;
      }
      case layout.OP_NEW_LINE:
        passes = tokenAt(token).indentation >= 0;
        break;
      case layout.OP_NO_SEMICOLON:
        passes = !endsWithSemicolon;
        break;
      case layout.OP_LATE_BODY:
        left -= STEPS_PER_TOKEN;
        passes = takeLateBody();
        break;
      case layout.OP_MARK: {
        const mark = markAt(count++);
        mark.type = argument;
        mark.argument = field(instruction + 8);
        mark.token = token;
        break;
      }
      default:
        markCount = count;
        steps = left;
        return true;
    }
    if (passes) instruction = following;
    else if (choiceCount == 0) break;
    else {
      const choice = choices + 12 * --choiceCount;
      instruction = load<i32>(choice);
      token = load<i32>(choice, 4);
      count = load<i32>(choice, 8);
    }
  }
  steps = left;
  return false;
}

function addChoice(index: i32, instruction: i32, token: i32, count: i32): void {
  const choice = choices + 12 * index;
  store<i32>(choice, instruction);
  store<i32>(choice, token, 4);
  store<i32>(choice, count, 8);
}
