// What a pattern comes to on ASCII text. There each class, however large, is a few characters: V8 runs such a pattern
// several times faster, and the kernel can look for a row of them.
import { type AST, RegExpParser, visitRegExpAST } from "@eslint-community/regexpp";
import { ProbeList } from "../../kernels/code-units";
import type { Pattern } from "./matcher";
import { chooseProbes } from "./probes";

interface AsciiPattern extends Pattern {
  /** They succeed somewhere within every match. Undefined if the pattern requires nothing that is worth looking for. */
  probes?: ProbeList;
}

const ASCII = Array.from({ length: 0x80 }, (_, code) => code);

/** Undefined for a pattern that is nested too deeply to read. */
export function translateToAscii({ source, flags }: Pattern): AsciiPattern | undefined {
  const membersBySource = new Map<string, number[]>();
  const listMembers = ({ raw }: AST.Node): number[] => {
    let members = membersBySource.get(raw);
    if (members) return members;
    const test = new RegExp(raw, flags);
    membersBySource.set(raw, (members = ASCII.filter((code) => test.test(String.fromCharCode(code)))));
    return members;
  };

  let translated = "";
  let copied = 0;
  const replace = (node: AST.Node): void => {
    // The members of a class are visited after it.
    if (node.start < copied) return;
    translated += source.slice(copied, node.start) + formatClass(listMembers(node));
    copied = node.end;
  };
  try {
    const pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode: true });
    // The classes hold both cases already. Only a backreference still needs the flag.
    let asciiFlags = flags.replace(/[iu]/g, "");
    visitRegExpAST(pattern, {
      onCharacterEnter: replace,
      onCharacterClassEnter: replace,
      onCharacterSetEnter: replace,
      onBackreferenceEnter: () => (asciiFlags = flags.replace("u", "")),
    });
    const probes = chooseProbes(pattern, listMembers);
    return {
      source: translated + source.slice(copied),
      flags: asciiFlags,
      probes: probes && new ProbeList(probes),
    };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function formatClass(members: number[]): string {
  const escape = (code: number): string => `\\x${code.toString(16).padStart(2, "0")}`;
  let inside = "";
  for (let first = 0, last = 0; first < members.length; first = ++last) {
    while (members[last + 1] === members[last] + 1) last++;
    inside += escape(members[first]) + (last > first ? `-${escape(members[last])}` : "");
  }
  return `[${inside}]`;
}
