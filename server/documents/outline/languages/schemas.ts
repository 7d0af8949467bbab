// Languages that describe data: SQL and Protocol Buffers.
import { comment, Lexicon, quoted, QUOTES, SLASH_COMMENTS } from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";

export function describeSql(): Syntax {
  const lexicon = new Lexicon([
    comment("--"),
    comment("/*", "*/"),
    comment("#", undefined, { after: /\s/, before: /[\s#]/ }),
    // Dialects differ on the backslash. Here it escapes, but not a quote at the end of a line, statement or list.
    quoted("'", { multiline: true, literals: ["''"], skipsFirstOf: ["\\')", "\\';", "\\'\n", "\\'\r"] }),
    // A name or a string, by dialect. It is left unmasked, so that a shape can take the name.
    quoted('"', { escape: "", literals: ['""'], mask: 0 }),
  ]);
  const nameAs = (kind: string): string => `\`|"? ( ${kind}:NAME | ${kind}:[] ) \`|"?`;
  const create = (objects: string, kind: string): string =>
    `create ( ^()|as|table|view|index|function|procedure|trigger|type )*? ${objects} concurrently? ( if not exists )?
      ( \`|"? NAME|[] \`|"? . )* ${nameAs(kind)}`;
  return {
    mode: lexicon.code,
    grammar: {
      statements: "braces",
      ignoresCase: true,
      nameCharacters: "$",
      reserved: "on primary foreign unique key index constraint check fulltext like",
      startsStatement: "create",
      contexts: {
        file: [
          `${create("table", "type")} (columns)?`,
          create("view|type|domain", "type"),
          create("( function|procedure|proc|trigger | package body? )", "function"),
          create("index|sequence", "value"),
        ],
        columns: { hasCommas: true, shapes: [`${nameAs("member")} WORD|[]`] },
      },
    },
  };
}

export function describeProtobuf(): Syntax {
  const everywhere = [
    "import @import",
    "option",
    "message|service type:NAME {members}",
    "enum type:NAME {members}",
    "extend scope:( NAME ( . NAME )* ) {members}",
  ];
  return {
    mode: new Lexicon([...SLASH_COMMENTS, ...QUOTES]).code,
    grammar: {
      statements: "braces",
      contexts: {
        file: everywhere,
        members: [
          ...everywhere,
          "... member:NAME = -? NUMBER",
          "rpc function:NAME",
          "oneof member:NAME {members}",
        ],
      },
    },
  };
}
