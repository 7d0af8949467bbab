// Asks tree-sitter and Universal Ctags about a file.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import treeSitter from "@vscode/tree-sitter-wasm";

export const [CODE, COMMENT, STRING, UNREAD] = [0, 1, 2, 3];

/** What some grammars count to a name: a Ruby symbol's colon, a backtick, PowerShell's scope. */
const NAME_PREFIX = /^([:`]|(global|script|private):)/i;
const CLASS_BODY = /^(class_definition|class_body|template_body)$/;

const require = createRequire(import.meta.url);
/** VS Code's own builds are preferred, as they are the newer. */
const GRAMMAR_FOLDERS = [
  path.dirname(require.resolve("@vscode/tree-sitter-wasm")),
  path.join(path.dirname(require.resolve("tree-sitter-wasms/package.json")), "out"),
];

/** A function from a text to its regions and definitions, or to undefined if the grammar finds an error in it. */
export async function loadTreeSitter(language) {
  await treeSitter.Parser.init();
  const file = GRAMMAR_FOLDERS.map((folder) =>
    path.join(folder, `tree-sitter-${language.grammar}.wasm`),
  ).find(fs.existsSync);
  const grammar = await treeSitter.Language.load(fs.readFileSync(file));
  const parser = new treeSitter.Parser().setLanguage(grammar);
  const query = language.query && new treeSitter.Query(grammar, language.query);
  return (text) => {
    const tree = parser.parse(text);
    try {
      if (tree.rootNode.hasError) return undefined;
      return {
        ...paintRegions(tree, text, language),
        definitions: query && listDefinitions(tree, query, language),
      };
    } finally {
      tree.delete();
    }
  };
}

/** For each code unit, its kind of region, and whether the grammar leaves it unread. */
function paintRegions(tree, text, { strings, holes, unread, isDocumentation }) {
  const regions = new Uint8Array(text.length);
  const isUnread = new Uint8Array(text.length);
  const cursor = tree.walk();
  for (let isDone = false; !isDone;) {
    const type = cursor.nodeIsNamed ? cursor.nodeType : "";
    const paint = (kind) => regions.fill(kind, cursor.startIndex, cursor.endIndex);
    if (/comment$/.test(type) || type === "hash_bang_line") paint(COMMENT);
    else if (strings.test(type)) paint(isDocumentation?.(cursor.currentNode) ? COMMENT : STRING);
    else if (holes?.test(type)) paint(CODE);
    else if (unread?.test(type)) isUnread.fill(1, cursor.startIndex, cursor.endIndex);
    if (type === "raw_text" || type === "preproc_arg") paint(UNREAD);
    if (cursor.gotoFirstChild()) continue;
    while (!isDone && !cursor.gotoNextSibling()) isDone = !cursor.gotoParent();
  }
  cursor.delete();
  return { regions, isUnread };
}

function listDefinitions(tree, query, { bodies, isImport }) {
  const isLocal = ({ parent }) =>
    parent !== null && !CLASS_BODY.test(parent.type) && (bodies.test(parent.type) || isLocal(parent));
  return query.matches(tree.rootNode).flatMap(({ captures }) => {
    const whole = captures.find(({ name }) => name === "whole")?.node;
    if (whole && isImport?.(whole)) return [];
    return captures.flatMap(({ name: capture, node }) => {
      if (capture === "whole" || capture === "call" || (capture !== "name" && isLocal(node))) return [];
      const name = capture === "declarator" ? findDeclaredName(node, whole) : node;
      if (!name || name.text === "_") return [];
      const start = name.startIndex + (NAME_PREFIX.exec(name.text)?.[0].length ?? 0);
      return [{ start, extent: whole && [whole.startIndex, whole.endIndex] }];
    });
  });
}

/** Nothing for a prototype or an extern variable. */
function findDeclaredName(declarator, whole) {
  let node = declarator;
  let isFunction = false;
  while (/declarator$|^qualified_identifier$|^template_(function|method)$/.test(node.type)) {
    if (/^(function|pointer|reference)_declarator$/.test(node.type))
      isFunction = node.type === "function_declarator";
    node = node.childForFieldName("declarator") ?? node.childForFieldName("name") ?? node.lastNamedChild;
  }
  if (/definition$/.test(whole.type)) return node;
  return (isFunction && !/= 0;$/.test(whole.text)) || /^extern\b/.test(whole.text) ? undefined : node;
}

/** The tags of each file, as `{ name, line }`. Throws if ctags is not installed. */
export function runCtags(files, [parser, kinds]) {
  const output = execFileSync(
    "ctags",
    [
      "--options=NONE",
      "--quiet",
      "--output-format=json",
      "--fields=+n-P",
      "--extras=-{anonymous}",
      "--sort=no",
      `--language-force=${parser}`,
      "-L",
      "-",
      "-f",
      "-",
    ],
    { input: files.join("\n"), encoding: "utf8", maxBuffer: 1 << 30, stdio: ["pipe", "pipe", "ignore"] },
  );
  const tags = new Map(files.map((file) => [file, []]));
  for (const tag of output
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line))) {
    const isVariable = /^(variable|constant|member)$/.test(tag.kind) && parser !== "Python";
    const isLocal = isVariable && /^(function|method)$/.test(tag.scopeKind);
    if (kinds.split(" ").includes(tag.kind) && !isLocal && tag.name !== "_") tags.get(tag.path).push(tag);
  }
  return tags;
}
