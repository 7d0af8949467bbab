// Looks up the page's elements, measures it, and renders the search report into it.

import type { SidebarMetrics } from "../../tree/ruler";
import type { Chip, SearchReport } from "../messages";

/** Finds an element of the HTML in ../html.ts. */
export function getElement<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no #${id}.`);
}

/** The page has the sidebar's width and font, as the tree under it does. */
export function measureSidebar(): SidebarMetrics {
  const context = document.createElement("canvas").getContext("2d");
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  if (context) context.font = `${fontSize} ${fontFamily}`;
  const ascii = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
  return {
    width: window.innerWidth,
    asciiWidths: context ? ascii.map((character) => context.measureText(character).width) : [],
    wideWidth: parseFloat(fontSize),
  };
}

export function renderReport(report: SearchReport, removeChip: (id: string) => void): void {
  const { announcement, canReplace, error, suggestion, notices, chips } = report;
  setText("announcement", announcement);
  getElement("replaceAll", HTMLElement).ariaDisabled = String(!canReplace);
  setText("error", error ?? "");
  getElement("error", HTMLElement).hidden = error === undefined;
  getElement("query", HTMLElement).ariaInvalid = String(error !== undefined);
  setText("suggested", suggestion ?? "");
  getElement("suggestion", HTMLElement).hidden = suggestion === undefined;
  setChildren("notices", notices, (text) =>
    Object.assign(document.createElement("p"), { textContent: text }),
  );
  setChildren("chips", chips, (chip) => createChipButton(chip, removeChip));
}

// `setText` and `setChildren` skip unchanged content: rewriting it would make a screen reader repeat it, and take
// the focus off a chip.
function setText(id: string, text: string): void {
  const target = getElement(id, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

function setChildren<Item>(id: string, items: Item[], create: (item: Item) => HTMLElement): void {
  const target = getElement(id, HTMLElement);
  const shown = JSON.stringify(items);
  if (target.dataset.shown !== shown) target.replaceChildren(...items.map(create));
  target.dataset.shown = shown;
}

function createChipButton({ id, icon, label, removeLabel }: Chip, remove: (id: string) => void): HTMLElement {
  const button = document.createElement("button");
  button.title = button.ariaLabel = removeLabel;
  button.append(
    createCodicon(icon),
    Object.assign(document.createElement("span"), { textContent: label }),
    createCodicon("close"),
  );
  button.addEventListener("click", () => remove(id));
  return button;
}

function createCodicon(name: string): HTMLElement {
  return Object.assign(document.createElement("i"), {
    className: `codicon codicon-${name}`,
    ariaHidden: "true",
  });
}
