// Finds comments and strings, and masks them in the text. It is a stack of modes, each with rules for the delimiters
// that count in it, and it passes over all else 16 bytes at a time.
import { enterCode, enterComment, meetsCondition } from "./conditions";
import * as layout from "./layout";
import { regions } from "./lists";
import {
  findBlockScalar,
  findHeredoc,
  findRawStringEnd,
  forgetBody,
  pending,
  resetBodies,
} from "./long-strings";
import {
  byteAt,
  field,
  fill,
  isInSet,
  LINE_FEED,
  markMembers,
  OPEN_PARENTHESIS,
  PADDING,
  table,
  textAddress,
  textLength,
  vectorAt,
} from "./text";

const stack = memory.data(4 * layout.MAX_MODE_DEPTH, 4);
let depth = 0;
let mode = 0;
/** Where the text in the current mode starts. */
let segmentStart = 0;
let lastRegion = 0;

export function lex(): void {
  store<u8>(textAddress() - 1, LINE_FEED);
  fill(textLength, textLength + PADDING / 2, 0);
  depth = 0;
  segmentStart = 0;
  lastRegion = -1;
  mode = field(layout.HEADER_MODE);
  resetBodies();
  enterCode(0);
  for (let at = 0; at < textLength;) at = step(at);
  endSegment(textLength);
}

/** Applies the next rule that fits, and returns where to go on. */
function step(from: i32): i32 {
  const triggers = v128.load(table + mode);
  const limit = pending.start;
  for (let block = from; block < limit; block += 16) {
    for (let bits = markMembers(vectorAt(block), triggers); bits != 0; bits &= bits - 1) {
      const at = block + ctz(bits);
      if (at >= limit) break;
      let rule = field(mode + layout.MODE_RULES + 4 * byteAt(at));
      for (; field(rule + layout.RULE_LENGTH) != 0; rule += layout.RULE_BYTES) {
        const start = at - field(rule + layout.RULE_LEAD);
        const same = i8x16.bitmask(i8x16.eq(vectorAt(start), v128.load(table + rule)));
        if (ctz(~same) >= field(rule + layout.RULE_LENGTH) && start >= from && fits(rule, start))
          return apply(rule, start);
      }
    }
  }
  const end = max(from, pending.end);
  addString(max(from, limit), end);
  forgetBody();
  return end;
}

function fits(rule: i32, start: i32): bool {
  const end = start + field(rule + layout.RULE_LENGTH);
  const preceding = field(rule + layout.RULE_PRECEDING);
  const following = field(rule + layout.RULE_FOLLOWING);
  const condition = field(rule + layout.RULE_CONDITION);
  if (preceding != 0 && !isInSet(preceding, byteAt(start - 1))) return false;
  if (following != 0 && !isInSet(following, byteAt(end))) return false;
  return condition == 0 || meetsCondition(condition, segmentStart, start, end);
}

function apply(rule: i32, start: i32): i32 {
  const action = field(rule + layout.RULE_ACTION);
  const next = min(textLength, start + field(rule + layout.RULE_ADVANCE));
  if (action == layout.ACTION_SKIP) return next;
  if (action == layout.ACTION_HEREDOC) return findHeredoc(next);
  if (action == layout.ACTION_BLOCK_SCALAR) return findBlockScalar(next);
  if (action == layout.ACTION_RAW_STRING) {
    const end = findRawStringEnd(next);
    if (end > next) addString(start, end);
    return end;
  }
  let target = field(rule + layout.RULE_TARGET);
  if (action == layout.ACTION_POP) target = load<i32>(stack + 4 * --depth);
  else if (action == layout.ACTION_PUSH) {
    if (depth == layout.MAX_MODE_DEPTH) return next;
    store<i32>(stack + 4 * depth++, mode);
  }
  if (field(mode + layout.MODE_REGION) != layout.REGION_COMMENT) {
    if (field(target + layout.MODE_REGION) == layout.REGION_COMMENT) enterComment(segmentStart, start);
    else enterCode(action == layout.ACTION_POP ? layout.MASK_STRING : OPEN_PARENTHESIS);
  }
  endSegment(start + field(rule + layout.RULE_BOUNDARY));
  mode = target;
  return next;
}

function addString(start: i32, end: i32): void {
  endSegment(start);
  addSegment(end, layout.REGION_STRING, layout.MASK_STRING);
  enterCode(layout.MASK_STRING);
}

function endSegment(end: i32): void {
  addSegment(end, field(mode + layout.MODE_REGION), field(mode + layout.MODE_MASK));
}

function addSegment(end: i32, region: i32, mask: i32): void {
  if (end <= segmentStart) return;
  if (region != lastRegion) store<i32>(regions.add(), (segmentStart << 2) | region);
  if (mask != 0) fill(segmentStart, end, mask);
  lastRegion = region;
  segmentStart = end;
}
