// Which syntax each language has. A table is compiled when a thread first meets its language.
import { compileSyntax, type Syntax } from "../syntax/syntax";
import { describeC } from "./c-family";
import { describeCSharp, describeDart, describeGroovy, describeJava } from "./java-family";
import { describeJavaScript, describeTypeScript } from "./javascript";
import { describeKotlin, describeScala, describeSwift } from "./keyword-family";
import * as markup from "./markup";
import { describePython } from "./python";
import * as regionsOnly from "./regions-only";
import { describeProtobuf, describeSql } from "./schemas";
import { describeLua, describePerl, describeRuby } from "./scripting";
import { describeBatch, describePowerShell, describeShell } from "./shells";
import { describeGo, describeRust, describeZig } from "./systems";
import { describeElixir, describeHaskell, describeJulia, describeR } from "./technical";
import { describeVisualBasic } from "./visual-basic";

export interface SyntaxTable {
  bytes: Uint8Array;
  /** Whether it finds symbols and imports, besides comments and strings. */
  hasShapes: boolean;
}

type Describe = () => Syntax;

/** Each with the ids of its languages. */
const SYNTAXES: [Describe, string][] = [
  [describeC, "c cpp objective-c objective-cpp cuda-cpp glsl hlsl"],
  [describeCSharp, "csharp"],
  [describeDart, "dart"],
  [describeElixir, "elixir"],
  [describeGo, "go"],
  [describeGroovy, "groovy"],
  [describeHaskell, "haskell"],
  [describeJava, "java"],
  [describeJavaScript, "javascript"],
  [describeJulia, "julia"],
  [describeKotlin, "kotlin"],
  [describeLua, "lua"],
  [describePerl, "perl"],
  [describePowerShell, "powershell"],
  [describeProtobuf, "proto"],
  [describePython, "python starlark"],
  [describeR, "r"],
  [describeRuby, "ruby"],
  [describeRust, "rust"],
  [describeScala, "scala"],
  [describeShell, "shellscript"],
  [describeSql, "sql"],
  [describeSwift, "swift"],
  [describeTypeScript, "typescript arkts"],
  [describeVisualBasic, "vb"],
  [describeZig, "zig"],
  [markup.describeHtml, "html"],
  [markup.describePhp, "php"],
  [markup.describeSvelte, "svelte"],
  [markup.describeTemplate, "erb handlebars jinja jsp razor twig"],
  [markup.describeVue, "vue"],
  [describeBatch, "bat"],
  [markup.describeCss, "css"],
  [markup.describeScss, "scss sass less stylus"],
  [markup.describeXml, "xml xsl svg"],
  [regionsOnly.describeAda, "ada vhdl"],
  [regionsOnly.describeCmake, "cmake"],
  [regionsOnly.describeDockerfile, "dockerfile"],
  [regionsOnly.describeErlang, "erlang"],
  [regionsOnly.describeGraphql, "graphql"],
  [regionsOnly.describeHashComments, "awk crystal dotenv fish gdscript ignore kconfig meson nginx nim tcl"],
  [regionsOnly.describeIni, "ini"],
  [regionsOnly.describeJson, "json"],
  [regionsOnly.describeLatex, "latex"],
  [regionsOnly.describeLisp, "clojure elisp lisp racket scheme"],
  [regionsOnly.describeMakefile, "makefile"],
  [regionsOnly.describeMatlab, "matlab"],
  [regionsOnly.describeMl, "fsharp ocaml"],
  [regionsOnly.describePascal, "pascal"],
  [regionsOnly.describeProperties, "properties"],
  [regionsOnly.describeSlashComments, "cangjie d devicetree qml solidity systemverilog thrift verilog wgsl"],
  [regionsOnly.describeTerraform, "terraform"],
  [regionsOnly.describeToml, "toml"],
  [regionsOnly.describeYaml, "yaml"],
];

const BY_LANGUAGE = new Map(
  SYNTAXES.flatMap(([describe, ids]) => ids.split(" ").map((id) => [id, describe])),
);
const compiled = new Map<Describe, SyntaxTable>();

export function findSyntaxTable(language: string, path: string): SyntaxTable | undefined {
  // R's manual pages have its language id, and are prose.
  if (language === "r" && path.slice(-3).toLowerCase() === ".rd") return undefined;
  const isTsx = language === "typescript" && path.slice(-4).toLowerCase() === ".tsx";
  const describe = isTsx ? describeJavaScript : BY_LANGUAGE.get(language);
  if (!describe) return undefined;
  let table = compiled.get(describe);
  if (!table) {
    const syntax = describe();
    compiled.set(
      describe,
      (table = { bytes: compileSyntax(syntax), hasShapes: syntax.grammar !== undefined }),
    );
  }
  return table;
}
