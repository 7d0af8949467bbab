const rounded = (value) => String(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));

export const time = (ms) => (ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`);
export const size = (bytes) => `${rounded(bytes / 1e6)} MB`;
export const times = (ratio) => `${rounded(ratio)}x`;

/** How a figure is written, and which way is better. */
export const UNITS = {
  faster: {
    show: (value) => (value >= 1 ? `${times(value)} faster` : `${times(1 / value)} slower`),
    higherIsBetter: true,
  },
  ratio: { show: times },
  runs: { show: (value) => `${times(value)} a ripgrep run` },
  percent: { show: (value) => `${rounded(value)}%` },
  time: { show: time },
  size: { show: size },
};

/** Progress goes to standard error, so that standard output is the report alone. */
export function note(message) {
  console.error(`bench: ${message}`);
}

export function printTable(title, header, rows, remark) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
  const lines = [line(header), line(header.map(() => "---")), ...rows.map(line)];
  console.log(`\n### ${title}\n\n${lines.join("\n")}${remark ? `\n\n${remark}` : ""}`);
}

/** Collects each figure that has a target, for the tables at the end. */
export class Report {
  #groups = new Map();

  target(group, name, { value, unit, reach, goal, detail = "" }) {
    const meets = (bound) => (unit.higherIsBetter ? value >= bound : value <= bound);
    const verdict = (bound) =>
      bound === undefined ? "" : `${unit.show(bound)}: ${meets(bound) ? "met" : "MISSED"}`;
    const row = [name, unit.show(value), detail, verdict(reach), verdict(goal)];
    this.#groups.set(group, [...(this.#groups.get(group) ?? []), row]);
    note(row.filter(Boolean).join("; "));
  }

  printTargets() {
    for (const [group, rows] of this.#groups) printTable(group, ["", "Xun", "From", "Target", "Goal"], rows);
  }
}

export const LINUX = "On the Linux tree";
