// A spreadsheet cell's address, as "B7". Rows and columns count from 0.

const LETTERS = 26;
const A = "A".charCodeAt(0);

export function formatCellAddress(row: number, column: number): string {
  let letters = "";
  for (let rest = column; rest >= 0; rest = Math.floor(rest / LETTERS) - 1)
    letters = String.fromCharCode(A + (rest % LETTERS)) + letters;
  return `${letters}${row + 1}`;
}

export function parseColumn(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= A; at++)
    column = column * LETTERS + address.charCodeAt(at) - A + 1;
  return column - 1;
}
