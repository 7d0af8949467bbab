// The search palette as a user sees it.

/** The second line of each file's row. */
export async function listPlaces(ui) {
  return (await ui.pickerDetails()).filter(Boolean);
}

/** The first line of each row, with a bar before its description. */
export async function listRows(ui) {
  const [labels, descriptions] = [await ui.pickerRows(), await ui.pickerRows(".label-description")];
  return labels.map((label, at) => [label, descriptions[at]].filter(Boolean).join(" | "));
}

/** The toggles that look on: with a coloured border, or in the oldest release with a picture that loads. */
export function readToggles(ui) {
  return ui.picker
    .locator('[aria-label^="Match "], [aria-label^="Use Regular"]')
    .evaluateAll(async (buttons) => {
      const lit = [];
      for (const button of buttons) {
        const page = button.ownerDocument.defaultView;
        const { backgroundImage, borderTopColor, borderTopWidth } = page.getComputedStyle(button);
        const src = /^url\("(.*)"\)$/.exec(backgroundImage)?.[1];
        if (src) await Object.assign(new page.Image(), { src }).decode();
        const hasBorder = borderTopWidth !== "0px" && borderTopColor !== "rgba(0, 0, 0, 0)";
        if (src || hasBorder) lit.push(button.ariaLabel.replace(/ \(.*/, ""));
      }
      return lit;
    });
}

/** In an excerpt the line has its number before it. */
export function findPreviewedLine(ui, text) {
  return ui.editor.locator(".view-line", {
    hasText: new RegExp(`^(\\s+\\d+:\\s)?${text.replaceAll(" ", "\\s")}$`),
  });
}
