import { env, l10n, Uri, type Webview } from "vscode";
import type { Scope, Toggle } from "../search/search";

/** The query box's static HTML. It never contains user text, which the webview's script inserts as text nodes. */
export function renderHtml(webview: Webview, assets: Uri): string {
  const asset = (name: string): string =>
    escapeHtml(webview.asWebviewUri(Uri.joinPath(assets, name)).toString());
  const nonce = crypto.randomUUID();
  const { cspSource } = webview;
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src 'nonce-${nonce}'; style-src ${cspSource}; font-src ${cspSource}`;
  const toggles: [Toggle, icon: string, label: string][] = [
    ["caseSensitive", "case-sensitive", l10n.t("Match Case")],
    ["wholeWord", "whole-word", l10n.t("Match Whole Word")],
    ["regex", "regex", l10n.t("Use Regular Expression")],
    ["literal", "quote", l10n.t("Match Literally")],
  ];
  const scopes: [Scope, icon: string, label: string][][] = [
    [
      ["open", "book", l10n.t("Only Open Editors")],
      ["changed", "source-control", l10n.t("Only Changed Files")],
      ["ignored", "diff-ignored", l10n.t("Ignored and Excluded Files Too")],
    ],
    [
      ["code", "code", l10n.t("In Code")],
      ["comment", "comment", l10n.t("In Comments")],
      ["string", "symbol-string", l10n.t("In Strings")],
      ["noTests", "beaker-stop", l10n.t("No Tests")],
    ],
  ];
  const search = escapeHtml(l10n.t("Search"));
  const replace = escapeHtml(l10n.t("Replace"));
  // Tab goes from the query straight to the replacement, as in the built-in search.
  return `<!doctype html>
<html lang="${escapeHtml(env.language)}">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${escapeHtml(policy)}">
  <link rel="stylesheet" href="${asset("query-box.css")}">
</head>
<body>
  <div class="field" role="search">
    <textarea id="query" rows="1" wrap="off" spellcheck="false" tabindex="1" placeholder="${search}"
      aria-describedby="error" aria-label="${escapeHtml(l10n.t("Search. Up and down go through the history."))}"></textarea>
    ${toggles.map(renderToggle).join("")}
  </div>
  <p id="error" role="alert" hidden></p>
  <p id="suggestion" hidden>${escapeHtml(l10n.t("Did you mean:"))} <button id="suggested" class="link"></button></p>
  <div id="notices"></div>
  <div class="row">
    <div class="field">
      <textarea id="replacement" rows="1" wrap="off" spellcheck="false" tabindex="2" placeholder="${replace}"
        aria-label="${replace}"></textarea>
      ${renderToggle(["preserveCase", "preserve-case", l10n.t("Preserve Case")])}
    </div>
    ${renderButton("replaceAll", "replace-all", l10n.t("Replace All"))}
  </div>
  <div id="scopes" class="row" role="group" aria-label="${escapeHtml(l10n.t("Where to search"))}">
    ${scopes.map((group) => `<span>${group.map(renderToggle).join("")}</span>`).join("")}
    <div id="chips"></div>
  </div>
  ${renderGlobField("include", l10n.t("Files to include, such as src, *.md"))}
  ${renderGlobField("exclude", l10n.t("Files to exclude"))}
  <span id="announcement" role="status"></span>
  <script nonce="${nonce}" src="${asset("query-box.js")}"></script>
</body>
</html>`;
}

function renderButton(id: string, icon: string, label: string, attributes = ""): string {
  const name = `title="${escapeHtml(label)}" aria-label="${escapeHtml(label)}"`;
  return `<button id="${id}" class="icon" ${name} ${attributes}><i class="codicon codicon-${icon}" aria-hidden="true"></i></button>`;
}

function renderToggle([id, icon, label]: [string, string, string]): string {
  return renderButton(id, icon, label, 'aria-pressed="false"');
}

function renderGlobField(id: string, label: string): string {
  const name = ["placeholder", "title", "aria-label"].map(
    (attribute) => `${attribute}="${escapeHtml(label)}"`,
  );
  return `<div class="field"><input id="${id}" spellcheck="false" ${name.join(" ")}></div>`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
