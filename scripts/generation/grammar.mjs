// The TextMate grammar of the results document, whose rows client/listing/ writes.

/** The scope of VS Code's grammar for a language, and its files' extensions. One that is not installed is passed over. */
const WITH_STARRED_COMMENTS = {
  "source.c": "c",
  "source.cpp": "cc cpp cxx h hh hpp hxx",
  "source.cs": "cs",
  "source.css": "css",
  "source.css.less": "less",
  "source.css.scss": "scss",
  "source.dart": "dart",
  "source.go": "go",
  "source.groovy": "gradle groovy",
  "source.java": "java",
  "source.js": "cjs js jsx mjs",
  "source.kotlin": "kt kts",
  "source.objc": "m mm",
  "source.php": "php",
  "source.rust": "rs",
  "source.scala": "scala",
  "source.sql": "sql",
  "source.swift": "swift",
  "source.ts": "cts mts ts",
  "source.tsx": "tsx",
};
const OTHERS = {
  "source.asp.vb.net": "vb",
  "source.batchfile": "bat cmd",
  "source.clojure": "clj cljs",
  "source.diff": "diff patch",
  "source.dockerfile": "dockerfile",
  "source.fsharp": "fs",
  "source.ini": "cfg conf ini properties toml",
  "source.json.comments": "json jsonc",
  "source.julia": "jl",
  "source.lua": "lua",
  "source.makefile": "makefile mk",
  "source.perl": "pl pm",
  "source.powershell": "ps1 psm1",
  "source.python": "py pyi",
  "source.r": "r",
  "source.rst": "rst",
  "source.ruby": "rb",
  "source.shell": "bash sh zsh",
  "source.yaml": "yaml yml",
  "text.html.basic": "htm html jsp vue",
  "text.html.markdown": "markdown md",
  "text.tex.latex": "tex",
  "text.xml": "csproj svg xaml xml xsd",
};

const PATH = "string.other.path";
const NUMBERED_ROW = {
  begin: String.raw`^ +(?:(\d+:)|(\d+-))(?: |$)`,
  beginCaptures: { 1: { name: "constant.numeric.line" }, 2: { name: "comment.other.context-line" } },
  // Rows are excerpts, so each is read by itself: a string or comment that one leaves open must not colour the next.
  while: "(?!)",
};

/** In a document or a notebook, a row has its place for a number, and a row of context has nothing. */
const PLACED_ROW = {
  match: "^ +(?:(-)|([^:]*:))(?: |$)",
  captures: { 1: NUMBERED_ROW.beginCaptures[2], 2: NUMBERED_ROW.beginCaptures[1] },
};

export function buildGrammar() {
  return {
    $comment: "Written by `npm run generate`, from scripts/generation/grammar.mjs.",
    scopeName: "text.xun-results",
    patterns: [
      { match: String.raw`^(#\s*\w+\s*[:：]).*`, captures: { 1: { name: "keyword.other.field" } } },
      { match: "^//.*", name: "comment.line.note" },
      ...Object.entries(WITH_STARRED_COMMENTS).map((entry) => buildFile(entry, ["#commentBody"])),
      ...Object.entries(OTHERS).map((entry) => buildFile(entry, [])),
      { match: String.raw`^\S.*`, name: PATH },
      { include: "#plainRow" },
    ],
    repository: {
      // The inside of a block comment, whose opening is on another row.
      commentBody: { match: String.raw`\G\s*\*(?:/|\s.*|$)`, name: "comment.block" },
      plainRow: {
        patterns: [
          { match: "^ +§ .*", name: "entity.name.type.definition" },
          { match: "^ +(?:--$|… .*)", name: "comment.other.gap" },
          NUMBERED_ROW,
          PLACED_ROW,
        ],
      },
    },
  };
}

/** A file's path and the rows under it. A name such as `Makefile` counts as its own extension. */
function buildFile([scope, extensions], firstRules) {
  const patterns = [...firstRules, scope].map((include) => ({ include }));
  return {
    begin: String.raw`^(?=\S)(?:.*[./])?(?i:${extensions.replaceAll(" ", "|")})$`,
    beginCaptures: { 0: { name: PATH } },
    end: String.raw`^(?=\S)`,
    patterns: [{ ...NUMBERED_ROW, patterns }, { include: "#plainRow" }],
  };
}
