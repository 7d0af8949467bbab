// Compiles a shape, which is a regular expression over a statement's tokens, for the outline kernel.
// docs/outline.md has the notation.
import { layout } from "../../../kernels/outline";
import { END, EVERYTHING, LESS, type Vocabulary } from "./vocabulary";

export interface Instruction {
  operation: number;
  /** The tokens that it takes, or with which what follows it can start. */
  set?: bigint;
  /** In instructions. */
  jump?: number;
  mark?: number;
  kind?: number;
  context?: string;
}

interface Program {
  instructions: Instruction[];
  first: bigint;
  /** A statement that matches has a token of each. */
  required: bigint[];
}

const KINDS = new Map([
  ["type", layout.KIND_TYPE],
  ["function", layout.KIND_FUNCTION],
  ["constructor", layout.KIND_CONSTRUCTOR],
  ["value", layout.KIND_VALUE],
  ["member", layout.KIND_MEMBER],
  ["declaration", layout.KIND_DECLARATION],
  ["scope", layout.KIND_SCOPE],
  ["signature", layout.KIND_SIGNATURE],
  ["clause", layout.KIND_CLAUSE],
  ["owner", layout.KIND_OWNER],
]);

const ACTIONS = new Map([
  ["@indented", layout.MARK_INDENTED],
  ["@open", layout.MARK_OPEN],
  ["@close", layout.MARK_CLOSE],
  ["@import", layout.MARK_IMPORT],
  ["@cut", layout.MARK_CUT],
  ["@attach", layout.MARK_ATTACH],
]);

const OPERATIONS = new Map([
  ["...", layout.OP_SEEK],
  ["<>", layout.OP_ANGLES],
  ["NEWLINE", layout.OP_NEW_LINE],
  ["NO_SEMICOLON", layout.OP_NO_SEMICOLON],
  ["LATE_BODY", layout.OP_LATE_BODY],
]);

const QUANTIFIED = /^(.*?[^|^])(\*\?|[*?+])$/;
const LABELLED = /^(@?[a-z]+):(.+)$/;
const BODY = /^([({[])([a-z]\w*)([)}\]])$/;

const fork = (jump: number): Instruction => ({ operation: layout.OP_FORK, jump });
const jumpBy = (jump: number): Instruction => ({ operation: layout.OP_JUMP, jump });
const note = (mark: number, rest?: Partial<Instruction>): Instruction => ({
  operation: layout.OP_MARK,
  mark,
  ...rest,
});

export function compileShape(shape: string, vocabulary: Vocabulary): Program {
  const items = shape.trim().split(/\s+/);
  const required: bigint[] = [];
  let next = 0;

  function parseAlternatives(depth: number): Instruction[] {
    const first: Instruction[] = [];
    while (next < items.length && items[next] !== "|" && !items[next].startsWith(")"))
      first.push(...parseItem(depth));
    if (items[next] !== "|") return first;
    if (depth === 0) throw new Error(`Alternatives need parentheses in "${shape}"`);
    next++;
    const rest = parseAlternatives(depth);
    return [fork(first.length + 2), ...first, jumpBy(rest.length + 1), ...rest];
  }

  function parseItem(depth: number): Instruction[] {
    const item = items[next++];
    const [, label = "", operand = item] = LABELLED.exec(item) ?? [];
    const action = ACTIONS.get(label || item);
    if (action !== undefined) return [note(action, { context: label ? operand : undefined })];
    if (label === "peek") return [{ operation: layout.OP_PEEK, set: vocabulary.parseSet(operand) }];

    const group = operand === "(" ? parseAlternatives(depth + 1) : undefined;
    const last = group ? items[next++] : operand;
    const [, atom = last, quantifier = ""] = QUANTIFIED.exec(last) ?? [];
    let body = group ?? parseAtom(atom);
    if (depth === 0 && !group && /^\+?$/.test(quantifier) && body[0].operation === layout.OP_TAKE)
      required.push(body[0].set ?? EVERYTHING);
    if (label) {
      const kind = KINDS.get(label);
      if (kind === undefined) throw new Error(`"${label}" is not a kind, in "${shape}"`);
      if (atom === "()" || atom === "[]") body = [...body, note(layout.MARK_INNER_NAME, { kind })];
      else body = [note(layout.MARK_START), ...body, note(layout.MARK_NAME, { kind })];
    }
    return repeat(body, quantifier);
  }

  function parseAtom(atom: string): Instruction[] {
    const operation = OPERATIONS.get(atom);
    if (operation !== undefined) return [{ operation }];
    if (atom === "END") return [{ operation: layout.OP_PEEK, set: END }];
    const body = BODY.exec(atom);
    const take = {
      operation: layout.OP_TAKE,
      set: vocabulary.parseSet(body ? body[1] + body[3] : atom) & ~END,
    };
    return body ? [take, note(layout.MARK_BODY, { context: body[2] })] : [take];
  }

  const parsed = [...parseAlternatives(0), { operation: layout.OP_MATCH }];
  if (next !== items.length) throw new Error(`Parentheses do not pair in "${shape}"`);
  const firsts = listFirstTokens(parsed);
  const instructions = parsed.map((instruction: Instruction, at) => {
    const looksAhead = instruction.operation === layout.OP_FORK || instruction.operation === layout.OP_SEEK;
    return looksAhead ? { ...instruction, set: firsts[at + 1] } : instruction;
  });
  return { instructions, first: firsts[0], required };
}

function repeat(body: Instruction[], quantifier: string): Instruction[] {
  const { length } = body;
  if (quantifier === "?") return [fork(length + 1), ...body];
  if (quantifier === "*") return [fork(length + 2), ...body, jumpBy(-length - 1)];
  if (quantifier === "+") return [...body, ...repeat(body, "*")];
  if (quantifier === "*?") return [fork(2), jumpBy(length + 2), ...body, jumpBy(-length - 2)];
  return body;
}

/** For each instruction, the tokens at which a run from it can succeed. With them, most forks need no backtracking. */
function listFirstTokens(instructions: Instruction[]): bigint[] {
  const firsts = instructions.map(() => 0n);
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (let at = instructions.length - 1; at >= 0; at--) {
      const { operation, set, jump = 0 } = instructions[at];
      let first = set ?? firsts[at + 1];
      if (operation === layout.OP_MATCH || operation === layout.OP_SEEK) first = EVERYTHING;
      else if (operation === layout.OP_ANGLES) first = LESS;
      else if (operation === layout.OP_JUMP) first = firsts[at + jump];
      else if (operation === layout.OP_FORK) first |= firsts[at + jump];
      hasChanged ||= first !== firsts[at];
      firsts[at] = first;
    }
  }
  return firsts;
}
