// The lexer's modes and rules, and how they are written to a table. spans.ts makes them for comments and strings.
import { layout } from "../../../kernels/outline";
import type { TableWriter } from "./table-writer";

export interface Mode {
  region: number;
  /** What stands for its text when definitions are looked for; 0 leaves the text as it is. */
  mask: number;
  /** A function, since modes refer to one another. Of the rules that fit at one place, the first wins. */
  listRules: () => Rule[];
}

/** Where a delimiter counts. */
export interface Guard {
  /** Tests the character before it, which is a line feed at the text's start. */
  after?: RegExp;
  /** Tests the character after it. */
  before?: RegExp;
  /** One of the kernel's IF_… conditions. */
  condition?: number;
}

export interface Rule extends Guard {
  text: string;
  action: number;
  target?: Mode;
  /** The index of the character that is searched for. By default, the first that is not a letter. */
  lead?: number;
  /** From the text's start to where the lexer goes on; by default, its length. */
  advance?: number;
  /** From the text's start to where the mode changes. */
  boundary?: number;
}

/** Enters a mode, to which the delimiter belongs. */
export function push(text: string, target: Mode, guard?: Guard): Rule {
  return { ...guard, text, action: layout.ACTION_PUSH, target };
}

/** Enters a mode after the delimiter. */
export function pushAfter(text: string, target: Mode, guard?: Guard): Rule {
  return { ...push(text, target, guard), boundary: text.length };
}

/** Leaves a mode, to which the delimiter belongs. */
export function pop(text: string, guard?: Guard): Rule {
  return { ...guard, text, action: layout.ACTION_POP, boundary: text.length };
}

/** Leaves a mode before the delimiter, which the mode around it then sees. */
export function popBefore(text: string, guard?: Guard): Rule {
  return { ...guard, text, action: layout.ACTION_POP, advance: 0 };
}

export function switchTo(text: string, target: Mode, boundary: number): Rule {
  return { text, action: layout.ACTION_SWITCH, target, boundary };
}

export function skip(text: string, advance = text.length): Rule {
  return { text, action: layout.ACTION_SKIP, advance };
}

export const LINE_ENDS = [popBefore("\n"), popBefore("\r")];

function findLead({ text, lead }: Rule): number {
  return lead ?? Math.max(0, text.search(/[^a-z\d]/i));
}

/** Writes a mode and all that can be reached from it, and returns its address. */
export function writeModes(writer: TableWriter, first: Mode): number {
  const addresses = new Map<Mode, number>();
  const byteSets = new Map<string, number>();

  function locate(mode: Mode): number {
    const address = addresses.get(mode) ?? writer.allocate(layout.MODE_RULES + 4 * 128);
    addresses.set(mode, address);
    return address;
  }

  function addByteSet(pattern: RegExp | undefined): number {
    if (!pattern) return 0;
    const known = byteSets.get(pattern.source);
    if (known) return known;
    let members = 0n;
    // The kernel has 0x80 for every unit beyond ASCII, and takes those for letters.
    for (let byte = 0; byte <= 0x80; byte++)
      if (pattern.test(byte < 0x80 ? String.fromCharCode(byte) : "z")) members |= 1n << BigInt(byte);
    const address = writer.addSet(members);
    byteSets.set(pattern.source, address);
    return address;
  }

  function writeRule(address: number, rule: Rule): void {
    writer.setText(address, rule.text);
    writer.setField(address + layout.RULE_LENGTH, rule.text.length);
    writer.setField(address + layout.RULE_LEAD, findLead(rule));
    writer.setField(address + layout.RULE_ACTION, rule.action);
    writer.setField(address + layout.RULE_TARGET, rule.target ? locate(rule.target) : 0);
    writer.setField(address + layout.RULE_ADVANCE, rule.advance ?? rule.text.length);
    writer.setField(address + layout.RULE_BOUNDARY, rule.boundary ?? 0);
    writer.setField(address + layout.RULE_CONDITION, rule.condition ?? 0);
    writer.setField(address + layout.RULE_PRECEDING, addByteSet(rule.after));
    writer.setField(address + layout.RULE_FOLLOWING, addByteSet(rule.before));
  }

  const start = locate(first);
  // The loop also reaches the modes that it adds.
  for (const [mode, address] of addresses) {
    writer.setField(address + layout.MODE_REGION, mode.region);
    writer.setField(address + layout.MODE_MASK, mode.mask);
    const byTrigger = new Map<number, Rule[]>();
    for (const rule of mode.listRules()) {
      const trigger = rule.text.charCodeAt(findLead(rule));
      byTrigger.set(trigger, [...(byTrigger.get(trigger) ?? []), rule]);
    }
    for (const [trigger, rules] of byTrigger) {
      const list = writer.allocate(rules.length * layout.RULE_BYTES + layout.RULE_LENGTH + 4);
      writer.addToVectorSet(address, trigger);
      writer.setField(address + layout.MODE_RULES + 4 * trigger, list);
      rules.forEach((rule, index) => writeRule(list + index * layout.RULE_BYTES, rule));
    }
  }
  return start;
}
