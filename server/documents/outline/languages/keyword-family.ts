// Languages with braces in which a keyword starts each definition and lines end statements: Kotlin, Scala and Swift.
import { CHARACTER, Lexicon, NESTING_SLASH_COMMENTS, quoted, RAW, string } from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";
import { ANNOTATION } from "./java-family";

/** A name in backticks may have spaces. */
const nameAs = (kind: string): string => `( ${kind}:WORD | \` ${kind}:( ^\`+ ) \` )`;
/** Quotes before the last three belong to the string. */
const EXTRA_QUOTE = { skipsFirstOf: ['""""'] };

export function describeKotlin(): Syntax {
  const holes = ["${"];
  const lexicon = new Lexicon([
    ...NESTING_SLASH_COMMENTS,
    quoted('"""', { ...RAW, ...EXTRA_QUOTE, holes }),
    quoted('"', { holes }),
    CHARACTER,
  ]);
  const prefix = `( ${ANNOTATION} | public|protected|private|internal|open|abstract|final|sealed|data|inner|value|annotation|override|suspend|inline|infix|operator|tailrec|external|lateinit|expect|actual|companion|vararg )`;
  const header = `<>? ( ${prefix}* constructor )? (parameters)?`;
  const receiver = "<>? ( ( NAME <>? | () ) ?? . )*";
  const declarations = [
    `${prefix}+ peek:WORD|END|@ @attach`,
    `enum class type:NAME ${header} ( ... {entries} END )?`,
    `( class | fun? interface | object ) type:NAME ${header} ( ... {members} END )?`,
    "object ... {members} END",
    `fun ${receiver} ${nameAs("function")} ()`,
    "typealias type:NAME",
  ];
  const members = [
    ...declarations,
    "constructor:constructor ()",
    "const val value:NAME",
    `val|var ${receiver} ${nameAs("member")}`,
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "lines",
      continuesLine: "= , . + - & PIPE : -> by",
      joinsPrevious: ". ? : = {} & PIPE where by get set",
      braces: "local",
      contexts: {
        file: ["import|package @import", ...declarations, `const? val|var ${receiver} ${nameAs("value")}`],
        members,
        local: declarations,
        entries: {
          hasCommas: true,
          afterSemicolon: "members",
          shapes: [...members, "member:NAME peek:END|()|{}"],
        },
        parameters: { hasCommas: true, shapes: [`${prefix}* val|var member:NAME`] },
      },
    },
  };
}

export function describeScala(): Syntax {
  const interpolated = { after: /\w/, holes: ["${"], literals: ["$$", '$"'] };
  const lexicon = new Lexicon([
    ...NESTING_SLASH_COMMENTS,
    quoted('"""', { ...RAW, ...EXTRA_QUOTE, ...interpolated, literals: ["$$"] }),
    quoted('"""', { ...RAW, ...EXTRA_QUOTE }),
    quoted('"', interpolated),
    quoted('"'),
    CHARACTER,
  ]);
  const prefix = `( ${ANNOTATION} | private|protected []? | abstract|final|sealed|implicit|lazy|override|inline|opaque|open|transparent )`;
  // A body has braces or, from Scala 3 on, only indentation.
  const body = (parameters: string): string =>
    `[]? private? (${parameters})? ( ... {members} END | @indented:members )`;
  const declarations = [
    "import|export @import",
    `${prefix}+ peek:WORD|END @attach`,
    `case class type:NAME ${body("fields")}`,
    `case|package? class|trait|object|enum type:NAME ${body("parameters")}`,
    "def constructor:this @indented:local",
    `def ( ${nameAs("function")} | function:( ^WORD|STRING|()|[]|{}+ ) peek:()|[] ) @indented:local`,
    "type type:NAME",
    "extension peek:()|[] ( ... {members} END | @indented:members )",
  ];
  const listValues = (kind: string): string[] => [
    `val|var ${kind}:NAME ( , ${kind}:NAME )* peek::|=|END @indented:local`,
    `given ${kind}:NAME []? ()* : @indented:members`,
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "indented",
      reserved: "_",
      continuesLine: ", . extends with",
      joinsPrevious: ". {} extends with",
      endsBlock: "end",
      braces: "local",
      contexts: {
        file: [...declarations, "package NAME ( . NAME )* {file}", ...listValues("value")],
        members: [
          ...declarations,
          ...listValues("member"),
          "case member:NAME ( , member:NAME )* (fields)? peek:END|extends",
        ],
        local: declarations,
        fields: { hasCommas: true, shapes: [`${prefix}* val|var? member:NAME :`] },
        parameters: { hasCommas: true, shapes: [`${prefix}* val|var member:NAME`] },
      },
    },
  };
}

export function describeSwift(): Syntax {
  const lexicon = new Lexicon([
    ...NESTING_SLASH_COMMENTS,
    ...["##", "#", ""].flatMap((hashes) =>
      ['"""', '"'].map((quote) =>
        string(hashes + quote, quote + hashes, {
          multiline: quote.length > 1,
          escape: `\\${hashes}`,
          holes: [`\\${hashes}(`],
        }),
      ),
    ),
  ]);
  const enumCase = `${nameAs("member")} ^,*`;
  const declarations = [
    `( ${ANNOTATION} | public|private|fileprivate|internal|package|open|nonisolated|unowned ()? peek:WORD|@
      | static|final|override|mutating|nonmutating|required|convenience|lazy|weak|dynamic|indirect|optional|prefix|postfix
      | class peek:func|var|let|override|final|subscript )+ peek:WORD|END @attach`,
    "import @import",
    "class|struct|enum|protocol|actor type:NAME ... {members}",
    "extension ( NAME . )* scope:NAME ... {members}",
    `func ( ${nameAs("function")} | function:( ^WORD|STRING|()|[]|{}+ ) )`,
    "typealias|associatedtype type:NAME",
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "lines",
      hasPreprocessor: true,
      reserved: "_",
      continuesLine: "= , . + - & PIPE : ->",
      joinsPrevious: ". : = {} -> & PIPE where throws async",
      followsBraces: "()",
      braces: "local",
      contexts: {
        file: [...declarations, `let|var ${nameAs("value")}`],
        members: [
          ...declarations,
          "constructor:init",
          "function:deinit|subscript",
          `let|var ${nameAs("member")}`,
          `case ${enumCase} ( , ${enumCase} )*`,
        ],
        local: declarations,
      },
    },
  };
}
