const path = require("node:path");
const vscode = require("vscode");
const { writeFiles } = require("../harness/files.cjs");

const extension = vscode.extensions.getExtension("xun-search.xun-search");
const [first, second] = vscode.workspace.workspaceFolders.map(({ uri }) => uri);

async function search(query, options) {
  return (await extension.activate()).search({ query, ...options });
}

/** The exact hits, as "folder/path", in path order. */
async function found(query, options) {
  const { hits } = await search(query, options);
  return hits.flatMap((hit) => (hit.kind === "exact" ? [`${hit.repo}/${hit.path}`] : [])).sort();
}

function write(files, folder = first) {
  writeFiles(folder.fsPath, files);
}

function open(name, options) {
  const uri = vscode.Uri.file(path.join(first.fsPath, name));
  return vscode.workspace.openTextDocument(uri, options).then(vscode.window.showTextDocument);
}

/** Runs `body` with a setting changed: for `folder`, or else for the workspace. */
async function withSetting(name, value, body, folder) {
  const { Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const set = (to) =>
    vscode.workspace
      .getConfiguration(undefined, folder)
      .update(name, to, folder ? WorkspaceFolder : Workspace);
  await set(value);
  try {
    await body();
  } finally {
    await set(undefined);
  }
}

module.exports = { extension, first, found, open, search, second, withSetting, write };
