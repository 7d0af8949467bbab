import { env, l10n, Uri, type Webview } from "vscode";
import type { Toggle } from "../search/search";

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
  const search = escapeHtml(l10n.t("Search"));
  return `<!doctype html>
<html lang="${escapeHtml(env.language)}">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${escapeHtml(policy)}">
  <link rel="stylesheet" href="${asset("query-box.css")}">
</head>
<body>
  <div class="field" role="search">
    <textarea id="query" rows="1" wrap="off" spellcheck="false" placeholder="${search}" aria-describedby="error"
      aria-label="${escapeHtml(l10n.t("Search. Up and down go through the history."))}"></textarea>
    ${toggles.map(([name, icon, label]) => renderButton(name, icon, label, 'aria-pressed="false"')).join("")}
  </div>
  <p id="error" role="alert" hidden></p>
  <div id="chips"></div>
  <div id="globs" hidden>
    ${renderGlobField("include", l10n.t("Include"), l10n.t("Files to include, such as src, *.md"))}
    ${renderGlobField("exclude", l10n.t("Exclude"), l10n.t("Files to exclude"))}
  </div>
  <div class="status">
    <span id="summary" role="status"></span>
    ${renderButton("details", "ellipsis", l10n.t("Files to Include and Exclude"), 'aria-expanded="false" aria-controls="globs"')}
    ${renderButton("help", "question", l10n.t("Query Syntax"))}
  </div>
  <p id="suggestion" hidden>${escapeHtml(l10n.t("Did you mean:"))} <button id="suggested" class="link"></button></p>
  <div id="notices" role="status"></div>
  <script nonce="${nonce}" src="${asset("query-box.js")}"></script>
</body>
</html>`;
}

function renderButton(id: string, icon: string, label: string, attributes = ""): string {
  const name = `title="${escapeHtml(label)}" aria-label="${escapeHtml(label)}"`;
  return `<button id="${id}" class="icon" ${name} ${attributes}><i class="codicon codicon-${icon}" aria-hidden="true"></i></button>`;
}

function renderGlobField(id: string, placeholder: string, label: string): string {
  const name = `placeholder="${escapeHtml(placeholder)}" title="${escapeHtml(label)}" aria-label="${escapeHtml(label)}"`;
  const icon = `<i class="codicon codicon-${id === "include" ? "files" : "exclude"}" aria-hidden="true"></i>`;
  return `<div class="field"><input id="${id}" spellcheck="false" ${name}>${icon}</div>`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
