// Finds a row of character sets that every match of a pattern contains on ASCII text: `[a-z]{4}\d{4}` is such a row as a
// whole, and `\w+_init\(` has one of seven. It takes the place of a literal, which the pattern need not have.
import type { AST } from "@eslint-community/regexpp";
import type { Probe } from "../../kernels/code-units";

/** The characters allowed at each of some adjacent offsets. */
type Row = number[][];
type ListMembers = (node: AST.Node) => number[];

const MAX_ROW_LENGTH = 64;
/** A row that fits more offsets than this is in nearly every line, and looking for it would only add to the work. */
const MAX_LIKELIHOOD = 1 / 100;

/** Roughly how much of source code and English each character makes up. It decides only how fast a search is. */
const SHARES = Array.from({ length: 0x80 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (character === " ") return 0.15;
  if (/[etaoinsr_0\t]/.test(character)) return 0.035;
  if (/[a-z]/.test(character)) return 0.011;
  return /[A-Z\d(),;.*=/-]/.test(character) ? 0.005 : 0.001;
});

const computeShare = (members: number[]): number =>
  Math.min(
    1,
    members.reduce((sum, code) => sum + SHARES[code], 0),
  );
const computeLikelihood = (row: Row): number =>
  row.reduce((product, members) => product * computeShare(members), 1);
const pickRarest = (rows: Row[]): Row =>
  rows.reduce((best, row) => (computeLikelihood(row) < computeLikelihood(best) ? row : best), []);

/** The probes of the pattern's rarest row, the rarest first. */
export function chooseProbes(pattern: AST.Pattern, listMembers: ListMembers): Probe[] | undefined {
  const row = pickRarest(collectAlternatives(pattern.alternatives, listMembers)).slice(0, MAX_ROW_LENGTH);
  if (computeLikelihood(row) > MAX_LIKELIHOOD) return undefined;
  // Neighbours are often of a kind, so among equal sets distant ones are tried first.
  const spread = (offset: number): number => (offset * 0.618) % 1;
  return row
    .map((members, offset) => ({ members, offset }))
    .sort(
      (left, right) =>
        computeShare(left.members) - computeShare(right.members) ||
        spread(left.offset) - spread(right.offset),
    );
}

// Each function returns rows that are all in every match of its part. The first starts the match, and the last ends
// it. So a single row is the whole match.

function collectAlternatives(alternatives: AST.Alternative[], listMembers: ListMembers): Row[] {
  const each = alternatives.map(({ elements }) =>
    concatenate(elements.map((element) => collect(element, listMembers))),
  );
  if (each.length === 1) return each[0];
  const firsts = each.map(([first]) => first);
  if (each.every((rows) => rows.length === 1 && rows[0].length === firsts[0].length))
    return [overlay(firsts)];
  return [overlay(firsts), overlay(each.map(pickRarest)), []];
}

function collect(element: AST.Element, listMembers: ListMembers): Row[] {
  switch (element.type) {
    case "Assertion":
      return [[]];
    case "Backreference":
      return [[], []];
    case "Group":
    case "CapturingGroup":
      return collectAlternatives(element.alternatives, listMembers);
    case "Quantifier": {
      const once = element.min === 0 ? [[]] : collect(element.element, listMembers);
      if (once.length > 1) return once;
      const copies = Math.min(element.min, MAX_ROW_LENGTH);
      const row = Array.from({ length: copies }, () => once[0]).flat();
      if (row.length > MAX_ROW_LENGTH) return [row.slice(0, MAX_ROW_LENGTH), row.slice(-MAX_ROW_LENGTH)];
      return copies === element.max ? [row] : [row, row];
    }
    default:
      return [[listMembers(element)]];
  }
}

function concatenate(parts: Row[][]): Row[] {
  const rows: Row[] = [[]];
  for (const [first, ...rest] of parts) rows.push([...(rows.pop() ?? []), ...first], ...rest);
  return rows;
}

/** A row that fits wherever one of the rows does. */
function overlay(rows: Row[]): Row {
  const length = Math.min(...rows.map((row) => row.length));
  return Array.from({ length }, (_, offset) => [...new Set(rows.flatMap((row) => row[offset]))]);
}
