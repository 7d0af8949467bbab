import type { Chip, Report } from "../messages";
import { element } from "./elements";

export function showReport(report: Report, removeChip: (id: string) => void): void {
  const { summary, error, suggestion, notices, chips } = report;
  setText("summary", summary);
  setText("error", error ?? "");
  element("error", HTMLElement).hidden = error === undefined;
  element("query", HTMLElement).ariaInvalid = String(error !== undefined);
  setText("suggested", suggestion ?? "");
  element("suggestion", HTMLElement).hidden = suggestion === undefined;
  fill("notices", notices, (text) => Object.assign(document.createElement("p"), { textContent: text }));
  fill("chips", chips, (chip) => chipButton(chip, removeChip));
}

// Writing what is already there would make a screen reader say it again, and take the focus off a chip.
function setText(id: string, text: string): void {
  const target = element(id, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

function fill<Item>(id: string, items: Item[], create: (item: Item) => HTMLElement): void {
  const target = element(id, HTMLElement);
  const shown = JSON.stringify(items);
  if (target.dataset.shown !== shown) target.replaceChildren(...items.map(create));
  target.dataset.shown = shown;
}

function chipButton({ id, icon, label, removeLabel }: Chip, remove: (id: string) => void): HTMLElement {
  const button = document.createElement("button");
  button.title = button.ariaLabel = removeLabel;
  button.append(
    codicon(icon),
    Object.assign(document.createElement("span"), { textContent: label }),
    codicon("close"),
  );
  button.addEventListener("click", () => remove(id));
  return button;
}

function codicon(name: string): HTMLElement {
  return Object.assign(document.createElement("i"), {
    className: `codicon codicon-${name}`,
    ariaHidden: "true",
  });
}
