// Turns the statements that match a shape into symbols. A shape gives the brackets that it takes a context, and they are
// read when their turn comes in the list of brackets: so nothing recurses, and a body without a context costs nothing.
import { bracketAt, findBracket, isOpener } from "./brackets";
import * as layout from "./layout";
import { brackets, symbols } from "./lists";
import { allowSteps, markAt, markCount, matchShapes } from "./shapes";
import * as statements from "./statements";
import { tokenAt } from "./statements";
import { addImport, addSymbol, setExtentEnd, setExtentStart, skipComments, symbolAt } from "./symbols";
import * as text from "./text";
import { byteAt, field, hasOption } from "./text";

const NONE = -1;
const MAX_LEVELS = 64;
/** Of a level that a statement closes, rather than indentation. */
const UNINDENTED = -1;

/** A body that no brackets enclose. The first level is the block itself. */
class Level {
  indentation: i32 = 0;
  context: i32 = 0;
  symbol: i32 = 0;
}

const levels = memory.data(12 * MAX_LEVELS, 4);
let depth = 0;
/** Of the line on which the statement starts. */
let indentation = 0;
/** The end of the statement before, with its comments if it ended a level. */
let previousEnd = 0;
/** The start of the annotations and modifiers that wait for what they describe. */
let attachedStart = NONE;
/** The block's last symbol, and the first of the signatures that lead up to it. */
let lastSymbol = NONE;
let firstSignature = NONE;

function levelAt(index: i32): Level {
  return changetype<Level>(levels + 12 * index);
}

export function readBlocks(): void {
  const braceContext = field(layout.HEADER_BRACE_CONTEXT);
  const parenthesisContext = field(layout.HEADER_PARENTHESIS_CONTEXT);
  readBlock(0, text.textLength, field(layout.HEADER_CONTEXT), NONE);
  for (let index = 0; index < brackets.count; index++) {
    const bracket = bracketAt(index);
    let context = bracket.context;
    if (context == 0 && braceContext != 0) {
      if (byteAt(bracket.start) == text.OPEN_BRACE) context = braceContext;
      else if (byteAt(bracket.start) == text.OPEN_PARENTHESIS) context = parenthesisContext;
    }
    if (context != 0) readBlock(bracket.start + 1, bracket.end, context, bracket.owner);
  }
}

function readBlock(start: i32, end: i32, context: i32, owner: i32): void {
  depth = -1;
  indentation = 0;
  previousEnd = start;
  attachedStart = NONE;
  lastSymbol = NONE;
  firstSignature = NONE;
  openLevel(UNINDENTED, context, owner);
  statements.enterBlock(start, end);
  while (statements.hasStatement()) readStatement();
  while (depth > 0) closeLevel();
}

function openLevel(column: i32, context: i32, symbol: i32): void {
  if (depth == MAX_LEVELS - 1) return;
  const level = levelAt(++depth);
  level.indentation = column;
  level.context = context;
  level.symbol = symbol;
}

function closeLevel(): void {
  const level = levelAt(depth--);
  if (level.indentation != UNINDENTED) previousEnd = skipComments(previousEnd, level.indentation);
  if (level.symbol != NONE) setExtentEnd(level.symbol, previousEnd);
}

function readStatement(): void {
  statements.readStatement(field(levelAt(depth).context + layout.CONTEXT_HAS_COMMAS) != 0);
  if (statements.tokenCount > 0 && hasOption(layout.OPTION_INDENTED_BLOCKS)) followIndentation();
  const level = levelAt(depth);
  allowSteps();
  for (let first = 0; first < statements.tokenCount;) {
    if (!matchShapes(levelAt(depth).context, first)) {
      attachedStart = NONE;
      break;
    }
    first = max(first + 1, applyMarks(first));
  }
  if (attachedStart == NONE) previousEnd = statements.statementEnd;
  const following = field(level.context + layout.CONTEXT_AFTER_SEMICOLON);
  if (statements.endsWithSemicolon && following != 0) level.context = following;
}

/** Closes the levels that the statement lies outside of. `end` is still part of the level that it lines up with. */
function followIndentation(): void {
  const first = tokenAt(0);
  const roles = statements.getRoles(first.code);
  if (first.indentation >= 0) indentation = first.indentation;
  while (levelAt(depth).indentation > indentation) closeLevel();
  if (levelAt(depth).indentation < indentation || (roles & layout.ROLE_DIVIDES_BLOCK) != 0) return;
  if ((roles & layout.ROLE_ENDS_BLOCK) != 0) previousEnd = statements.statementEnd;
  else if (first.indentation < 0) return;
  while (levelAt(depth).indentation == indentation) closeLevel();
}

/** Returns the first token that is left for another shape. */
function applyMarks(first: i32): i32 {
  const start = attachedStart == NONE ? tokenAt(first).start : attachedStart;
  let rest = statements.tokenCount;
  let end = statements.statementEnd;
  let symbol = NONE;
  let nameStart = 0;
  let ownerStart = 0;
  let ownerEnd = 0;
  attachedStart = NONE;

  for (let index = 0; index < markCount; index++) {
    const mark = markAt(index);
    const type = mark.type;
    const taken = tokenAt(max(0, mark.token - 1));
    if (type == layout.MARK_START) nameStart = tokenAt(mark.token).start;
    else if (type == layout.MARK_NAME || type == layout.MARK_INNER_NAME) {
      let nameEnd = taken.end;
      if (type == layout.MARK_INNER_NAME) {
        nameEnd = findInnerNameEnd(taken.start + 1, taken.end);
        for (nameStart = nameEnd; text.isWordByte(byteAt(nameStart - 1));) nameStart--;
      }
      if (nameStart >= nameEnd || text.isDigit(byteAt(nameStart))) continue;
      if (mark.argument == layout.KIND_OWNER) {
        ownerStart = nameStart;
        ownerEnd = nameEnd;
        continue;
      }
      // Names in one statement share it out between them.
      if (symbol != NONE) symbolAt(symbol).extentEnd = nameStart;
      const count = symbols.count;
      const isFirst = symbol == NONE;
      symbol = addName(mark.argument, nameStart, nameEnd, ownerStart, ownerEnd);
      if (isFirst && symbols.count > count) setExtentStart(symbol, start, min(start, previousEnd));
    } else if (type == layout.MARK_BODY) {
      const bracket = findBracket(taken.start);
      bracket.context = mark.argument;
      bracket.owner = symbol;
    } else if (type == layout.MARK_INDENTED) openLevel(indentation, mark.argument, symbol);
    else if (type == layout.MARK_IMPORT) addImport(start, end);
    else if (type == layout.MARK_OPEN) openLevel(UNINDENTED, mark.argument, symbol);
    else if (type == layout.MARK_CLOSE) {
      previousEnd = taken.end;
      if (depth > 0) closeLevel();
    } else {
      rest = mark.token;
      end = taken.end;
      if (type == layout.MARK_ATTACH) attachedStart = start;
    }
  }
  if (symbol != NONE) setExtentEnd(symbol, end);
  return rest;
}

/** The end of the last word before any further bracket, as in `(*handler)` and `(list *List[T])`. */
function findInnerNameEnd(start: i32, end: i32): i32 {
  let nameEnd = start;
  for (let at = start; at < end && !isOpener(byteAt(at)); at++)
    if (text.isWordByte(byteAt(at))) nameEnd = at + 1;
  return nameEnd;
}

function hasName(index: i32, start: i32, end: i32): bool {
  if (index == NONE) return false;
  const symbol = symbolAt(index);
  return symbol.end - symbol.start == end - start && text.isSameText(symbol.start, start, end - start);
}

function addName(kind: i32, start: i32, end: i32, ownerStart: i32, ownerEnd: i32): i32 {
  const isRepeated =
    (kind == layout.KIND_CLAUSE || firstSignature != NONE) && hasName(lastSymbol, start, end);
  if (isRepeated && kind == layout.KIND_CLAUSE) return lastSymbol;
  if (isRepeated && kind == layout.KIND_FUNCTION)
    for (let index = firstSignature; index <= lastSymbol; index++)
      symbolAt(index).kind = layout.KIND_DECLARATION;
  if (kind != layout.KIND_SIGNATURE) firstSignature = NONE;
  else if (!isRepeated) firstSignature = symbols.count;

  if (kind == layout.KIND_SIGNATURE || kind == layout.KIND_CLAUSE) kind = layout.KIND_FUNCTION;
  if (kind == layout.KIND_FUNCTION && hasOption(layout.OPTION_NAMESAKE_CONSTRUCTORS)) {
    const type = levelAt(depth).symbol;
    const isOwners = ownerEnd - ownerStart == end - start && text.isSameText(ownerStart, start, end - start);
    if (isOwners || (hasName(type, start, end) && symbolAt(type).kind == layout.KIND_TYPE))
      kind = layout.KIND_CONSTRUCTOR;
  }
  lastSymbol = addSymbol(kind, start, end);
  symbolAt(lastSymbol).ownerStart = ownerStart;
  symbolAt(lastSymbol).ownerEnd = ownerEnd;
  return lastSymbol;
}
