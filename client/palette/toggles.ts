// The palette's match toggles, as quick pick buttons.

import { l10n, type QuickInputButton, ThemeIcon, Uri, version } from "vscode";
import { isToggleOn, type SearchForm, type Toggle } from "../search/search";

/** From this release on a button can be a toggle inside the input box. The types of the oldest lack those fields. */
const FIRST_WITH_TOGGLES = "1.109";
const INSIDE_INPUT_BOX = 3;

export interface ToggleButton extends QuickInputButton {
  flips: Toggle;
  location?: number;
  toggle?: { checked: boolean };
}

function listToggles(): [flips: Toggle, icon: string, glyph: string, tooltip: string][] {
  return [
    ["caseSensitive", "case-sensitive", "Aa", l10n.t("Match Case")],
    ["wholeWord", "whole-word", '<tspan text-decoration="underline">ab</tspan>', l10n.t("Match Whole Word")],
    ["regex", "regex", ".*", l10n.t("Use Regular Expression")],
    ["literal", "quote", "“ ”", l10n.t("Match Literally")],
  ];
}

export function buildToggleButtons(form: SearchForm): ToggleButton[] {
  const hasToggles = version.localeCompare(FIRST_WITH_TOGGLES, "en", { numeric: true }) >= 0;
  return listToggles().map(([flips, icon, glyph, tooltip]) => {
    const checked = isToggleOn(form, flips);
    const button = { flips, tooltip, iconPath: new ThemeIcon(icon) };
    if (hasToggles) return { ...button, location: INSIDE_INPUT_BOX, toggle: { checked } };
    return checked
      ? { ...button, tooltip: l10n.t("{0} (on)", tooltip), iconPath: drawLitIcon(glyph) }
      : button;
  });
}

/** The names of the toggles that are on. */
export function formatToggles(form: SearchForm): string {
  return listToggles()
    .flatMap(([flips, , , tooltip]) => (isToggleOn(form, flips) ? [tooltip] : []))
    .join(" · ");
}

/** White on blue, which stands out in any theme. A plain button has no state, and ignores a theme icon's colour. */
function drawLitIcon(glyph: string): Uri {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16">
    <rect width="16" height="16" rx="3" fill="#0069cc"/>
    <text x="8" y="12" fill="#fff" font-family="sans-serif" font-size="10" font-weight="bold" text-anchor="middle">${glyph}</text>
  </svg>`;
  return Uri.from({ scheme: "data", path: `image/svg+xml;base64,${Buffer.from(svg).toString("base64")}` });
}
