// Which syntax each language has. A table is compiled when a thread first meets its language.
import { compileSyntax, type Syntax } from "../syntax/syntax";
import { describeC } from "./c-family";
import * as configuration from "./configuration";
import { describeCSharp, describeDart, describeGroovy, describeJava } from "./java-family";
import { describeJavaScript, describeTypeScript } from "./javascript";
import { describeKotlin, describeScala, describeSwift } from "./keyword-family";
import * as markup from "./markup";
import { describePython } from "./python";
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
  [markup.describeVue, "vue"],
  [describeBatch, "bat"],
  [markup.describeCss, "css"],
  [markup.describeScss, "scss sass less stylus"],
  [markup.describeXml, "xml xsl svg"],
  [configuration.describeCmake, "cmake"],
  [configuration.describeDockerfile, "dockerfile"],
  [configuration.describeGraphql, "graphql"],
  [configuration.describeHashComments, "dotenv fish ignore kconfig meson nginx"],
  [configuration.describeIni, "ini"],
  [configuration.describeJson, "json"],
  [configuration.describeMakefile, "makefile"],
  [configuration.describeProperties, "properties"],
  [configuration.describeSlashComments, "devicetree qml solidity systemverilog thrift verilog wgsl"],
  [configuration.describeTerraform, "terraform"],
  [configuration.describeToml, "toml"],
  [configuration.describeYaml, "yaml"],
];

const BY_LANGUAGE = new Map(
  SYNTAXES.flatMap(([describe, ids]) => ids.split(" ").map((id) => [id, describe])),
);
const compiled = new Map<Describe, SyntaxTable>();

export function findSyntaxTable(language: string, path: string): SyntaxTable | undefined {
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
