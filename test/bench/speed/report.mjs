const rounded = (value) => String(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));

export const time = (ms) => (ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`);
export const size = (bytes) => `${rounded(bytes / 1e6)} MB`;
export const times = (ratio) => `${rounded(ratio)}x`;

/** How a figure is written. */
export const UNITS = {
  faster: (value) => (value >= 1 ? `${times(value)} faster` : `${times(1 / value)} slower`),
  ratio: times,
  runs: (value) => `${times(value)} a ripgrep run`,
  percent: (value) => `${rounded(value)}%`,
  time,
  size,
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

/** Collects the single figures of all sections, for the tables at the end. */
export class Report {
  #groups = new Map();

  figure(group, name, { value, unit, detail = "" }) {
    const row = [name, unit(value), detail];
    this.#groups.set(group, [...(this.#groups.get(group) ?? []), row]);
    note(row.filter(Boolean).join("; "));
  }

  printFigures() {
    for (const [group, rows] of this.#groups) printTable(group, ["", "Xun", "From"], rows);
  }
}

export const LINUX = "On the Linux tree";
