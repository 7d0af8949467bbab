// Which syntax each language has. A table is compiled when a thread first meets its language.
import { compileSyntax, type Syntax } from "../syntax/syntax";
import { describeC } from "./c-family";
import { describeCSharp, describeDart, describeGroovy, describeJava } from "./java-family";
import { describeJavaScript, describeTypeScript } from "./javascript";
import { describePython } from "./python";
import { describeGo, describeRust, describeZig } from "./systems";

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
  [describeGo, "go"],
  [describeGroovy, "groovy"],
  [describeJava, "java"],
  [describeJavaScript, "javascript"],
  [describePython, "python starlark"],
  [describeRust, "rust"],
  [describeTypeScript, "typescript arkts"],
  [describeZig, "zig"],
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
