// Languages with classes, in which a type stands before the name that it declares: Java, Groovy, C# and Dart.
import { layout } from "../../../kernels/outline";
import {
  AT_LINE_START,
  CHARACTER,
  comment,
  Lexicon,
  NESTING_SLASH_COMMENTS,
  quoted,
  QUOTES,
  RAW,
  SLASH_COMMENTS,
  string,
} from "../syntax/spans";
import type { Grammar, Syntax } from "../syntax/syntax";

export const ANNOTATION = "@ NAME ( .|: NAME )* ()?";
const STATEMENT_WORDS = "new return throw if else for while do switch case try catch finally";
const TYPE = `NAME ( .|:: NAME | <> | []|?|* | ${ANNOTATION} )*`;

function listVariables(kind: string): string {
  const variable = `${kind}:NAME []* ( = ( <> | ^, )* )? peek:,|END`;
  return `${variable} ( , ${variable} )*`;
}

const JAVA_PREFIX = `( ${ANNOTATION} | public|protected|private|static|final|abstract|native|synchronized|transient|volatile|strictfp|default|sealed | non - sealed )`;
const JAVA_TYPES = [
  `${JAVA_PREFIX}+ peek:^=|.|() @attach`,
  "@? class|interface|trait type:NAME ... {members}",
  "enum type:NAME ... {constants}",
  "record type:NAME <>? (components) ... {members}",
];
const JAVA_METHOD = `<>? ( ${ANNOTATION} )* ${TYPE} function:NAME|STRING ()`;
const JAVA_MEMBERS = [
  `${JAVA_PREFIX}*? ( static final | final static ) ${TYPE} ${listVariables("value")}`,
  ...JAVA_TYPES,
  JAVA_METHOD,
  "<>? function:NAME () peek:{}|throws",
  "constructor:CAPITALIZED {}",
  `${TYPE} ${listVariables("member")}`,
];
/** A method in a body is that of an anonymous class. */
const JAVA_LOCAL = [...JAVA_TYPES, `${JAVA_METHOD} ( throws ... )? {}`];

const JAVA: Grammar = {
  statements: "braces",
  hasNamesakeConstructors: true,
  nameCharacters: "$",
  reserved: `${STATEMENT_WORDS} class interface enum assert instanceof`,
  joinsPrevious: ", .",
  braces: "local",
  contexts: {
    file: ["import|package @import", ...JAVA_LOCAL],
    members: JAVA_MEMBERS,
    local: JAVA_LOCAL,
    constants: {
      hasCommas: true,
      afterSemicolon: "members",
      shapes: [`( ${ANNOTATION} )* member:NAME peek:END|()|{}`, ...JAVA_MEMBERS],
    },
    components: { hasCommas: true, shapes: ["... member:NAME END"] },
  },
};

export function describeJava(): Syntax {
  const lexicon = new Lexicon([...SLASH_COMMENTS, quoted('"""', { multiline: true }), ...QUOTES]);
  return { mode: lexicon.code, grammar: JAVA };
}

export function describeGroovy(): Syntax {
  const holes = ["${"];
  const lexicon = new Lexicon([
    ...SLASH_COMMENTS,
    comment("#!", undefined, AT_LINE_START),
    quoted('"""', { multiline: true, holes }),
    quoted("'''", { multiline: true }),
    quoted('"', { holes }),
    quoted("'"),
    string("$/", "/$", RAW),
    quoted("/", { condition: layout.IF_OPERAND }),
  ]);
  // In a build script, `task copy(type: Copy) { … }` has the shape of a method, so a type must look like one.
  const method =
    "def|void|int|long|boolean|double|CAPITALIZED ( <> | [] )* function:NAME|STRING () ( throws ... )? {}";
  return {
    mode: lexicon.code,
    grammar: {
      ...JAVA,
      statements: "lines",
      continuesLine: "= , . + & PIPE ? extends implements",
      joinsPrevious: ", . ? : {} extends implements throws",
      contexts: {
        ...JAVA.contexts,
        file: ["import|package @import", ...JAVA_TYPES, method, "task function:NAME"],
        members: [...JAVA_MEMBERS, "member:NAME ="],
        local: [...JAVA_TYPES, method],
      },
    },
  };
}

export function describeCSharp(): Syntax {
  const interpolated = { holes: ["{"], literals: ["{{", '""'] };
  const lexicon = new Lexicon([
    ...SLASH_COMMENTS,
    quoted('""""', RAW),
    string('$$"""', '"""', RAW),
    string('$"""', '"""', { ...RAW, holes: ["{"] }),
    quoted('"""', RAW),
    string('$@"', '"', { ...RAW, ...interpolated }),
    string('@$"', '"', { ...RAW, ...interpolated }),
    string('@"', '"', { ...RAW, literals: ['""'] }),
    string('$"', '"', { holes: ["{"], literals: ["{{"] }),
    quoted('"'),
    CHARACTER,
  ]);
  const prefix =
    "[]|public|protected|private|internal|static|sealed|abstract|virtual|override|readonly|unsafe|extern|volatile|async|partial|required|ref|new|event|implicit|explicit|file";
  const type = `( NAME | () ) ( .|:: NAME | <> | []|?|* )*`;
  const name = "( NAME <>? . )* @?";
  const types = [
    `${prefix}+ peek:WORD|()|~ @attach`,
    "record class|struct? type:NAME <>? (components)? ( ... {members} )?",
    "class|struct|interface type:NAME ( ... {members} )?",
    "enum type:NAME ... {enumerators}",
    `delegate ${type} type:NAME <>? ()`,
  ];
  const local = `${type} function:NAME <>? () ( where ... )? {}|=>`;
  return {
    mode: lexicon.code,
    grammar: {
      statements: "braces",
      hasPreprocessor: true,
      hasNamesakeConstructors: true,
      reserved: `${STATEMENT_WORDS} class interface enum struct foreach using lock await operator this is in`,
      joinsPrevious: ", . =",
      braces: "local",
      contexts: {
        file: [
          "global? using peek:^()|var @import",
          "namespace scope:( NAME ( . NAME )* ) {file}",
          ...types,
          local,
        ],
        members: [
          ...types,
          `const ${type} ${listVariables("value")}`,
          "function:( ~? NAME ) () peek:{}|:|=>",
          `( ${type} )? function:( operator ^()+ ) ()`,
          `${type} ${name} function:NAME <>? ()`,
          `${type} ${name} member:NAME peek:{}|=>`,
          `${type} @? ${listVariables("member")}`,
        ],
        local: [`static|async|unsafe* ${local}`],
        enumerators: { hasCommas: true, shapes: ["[]* member:NAME"] },
        components: { hasCommas: true, shapes: ["... member:NAME peek:END|="] },
      },
    },
  };
}

export function describeDart(): Syntax {
  const lexicon = new Lexicon([
    ...NESTING_SLASH_COMMENTS,
    ...['"""', "'''", '"', "'"].flatMap((quote) => [
      quoted(quote, { prefixes: ["r"], escape: "", multiline: quote.length > 1 }),
      quoted(quote, { holes: ["${"], multiline: quote.length > 1 }),
    ]),
  ]);
  const type = "( NAME | () ) ( . NAME | <> | ? | Function <>? () )*";
  const prefix = `( ${ANNOTATION} | abstract|base|sealed|static|external|late|covariant|final|const|var peek:WORD|() )+ @attach`;
  const body = "( async|sync *? )? {}|=>";
  const listFunctions = (kind: string): string[] => [
    `( ${type} )? get|set function:NAME`,
    `( ${type} )? function:( operator ^()+ ) ()`,
    `( ${type} )? function:NAME^Function <>? () peek:END|{}|=>|async|sync|:|=`,
    `( ${type} )? ${listVariables(kind)}`,
  ];
  const members = [prefix, "factory? NAME . constructor:WORD ()", ...listFunctions("member")];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "braces",
      hasNamesakeConstructors: true,
      nameCharacters: "$",
      reserved: `${STATEMENT_WORDS} class enum assert await`,
      joinsPrevious: ", . {} : ?",
      braces: "local",
      contexts: {
        file: [
          "import|export|part STRING @import",
          "library|part peek:WORD|END",
          prefix,
          "( interface|mixin? class | mixin | extension type const? ) type:NAME ( ... {members} )?",
          "enum type:NAME ... {constants}",
          "extension scope:NAME^on? ... {members}",
          "typedef ( type:NAME <>? = | ... type:NAME <>? () END )",
          ...listFunctions("value"),
        ],
        members,
        local: [`( ${type} )? function:NAME <>? () ${body}`],
        constants: { hasCommas: true, afterSemicolon: "members", shapes: [`( ${ANNOTATION} )* member:NAME`] },
      },
    },
  };
}
