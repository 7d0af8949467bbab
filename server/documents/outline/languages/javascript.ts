// JavaScript and TypeScript, with or without JSX. They share one grammar.
import { layout } from "../../../kernels/outline";
import {
  LINE_ENDS,
  type Mode,
  pop,
  popBefore,
  push,
  pushAfter,
  type Rule,
  skip,
  switchTo,
} from "../syntax/modes";
import {
  AT_LINE_START,
  comment,
  type Lexeme,
  Lexicon,
  quoted,
  QUOTES,
  RAW,
  SLASH_COMMENTS,
} from "../syntax/spans";
import type { Grammar, Syntax } from "../syntax/syntax";

const DECORATOR = "@ NAME ( . NAME )* ()?";
const TYPE_ANNOTATION = "( : ( <> | ^=|, )* )?";
const FUNCTION_VALUE = "async? ( function | <>? () ( : ^=>* )? => | NAME => )";
/** After the parameters. Braces that follow an operator are a type. */
const BODY = "( {} | : ... ^&|PIPE|=>|:|?|extends|keyof {} ) END";
const VARIABLE = `( function:NAME ${TYPE_ANNOTATION} = peek:async|function|<|()|NAME ${FUNCTION_VALUE} | value:NAME ) ( <> | ^, )*`;

const IMPORTS = [
  "import peek:^()|.|: @import",
  "export type? *|{} @import",
  "( const|let|var NAME|{} | module . exports | exports . NAME ) = await? require|import () ( . NAME )* END @import",
  "require () END @import",
];

const DECLARATIONS = [
  `( ${DECORATOR} )+ @attach`,
  "export|default|declare|abstract|async+ peek:WORD|@ @attach",
  `function *? function:NAME <>? () ${BODY}`,
  "function *? signature:NAME",
  "class type:NAME^extends|implements ... {members} END",
  "( const|let|var type:NAME = | return | NAME ( . NAME )* = )? class peek:^: ... {members} END",
  "interface type:NAME ... {signatures} END",
  "type type:NAME <>? = ( <> | {signatures} | ANY )*",
  "const? enum type:NAME {enumerators}",
  `owner:NAME . prototype . function:WORD = ${FUNCTION_VALUE}`,
];

const MEMBER_NAME = "( #? WORD )";
const MEMBERS = [
  `( ${DECORATOR} )+ @attach`,
  "public|private|protected|static|readonly|abstract|async|override|declare|accessor|get|set+ peek:WORD|#|*|[] @attach",
  "constructor:constructor (parameters) {}",
  "declaration:constructor ()",
  `*? function:${MEMBER_NAME} ?? <>? () ${BODY}`,
  "*? signature:WORD^new ?? <>? ()",
  `function:${MEMBER_NAME} ${TYPE_ANNOTATION} = ${FUNCTION_VALUE}`,
  `member:${MEMBER_NAME} ?|!? ( : {signatures} | peek::|=|END )`,
];

export const JAVASCRIPT: Grammar = {
  statements: "lines",
  nameCharacters: "$",
  reserved: "if for while switch function return class const var new typeof",
  continuesLine: "= , . => + - * / % & PIPE ? : < extends implements new let var",
  joinsPrevious: ". ? : = => PIPE & > , {} + / OPERATOR extends implements",
  followsBraces: "from as satisfies catch [] ()",
  braces: "local",
  contexts: {
    file: [
      ...IMPORTS,
      "export const|let|var ( {bindings} | [bindings] )",
      ...DECLARATIONS,
      "( namespace|module scope:( NAME ( . NAME )* ) | module STRING | global ) {file}",
      `const|let|var ${VARIABLE} ( , ${VARIABLE} )*`,
      `( module . )? exports . ( function:WORD = ${FUNCTION_VALUE} | value:WORD = peek:^void|exports )`,
      `( NAME . )+ function:WORD = ${FUNCTION_VALUE}`,
      "( NAME ( . NAME )* = )? function *? function:NAME",
    ],
    members: MEMBERS,
    signatures: { hasCommas: true, shapes: MEMBERS },
    enumerators: { hasCommas: true, shapes: ["member:WORD"] },
    bindings: { hasCommas: true, shapes: ["( WORD : | . . . )? value:NAME"] },
    parameters: {
      hasCommas: true,
      shapes: [`( ${DECORATOR} )* public|private|protected|readonly|override+ member:NAME`],
    },
    // Both a function's body and an object literal.
    local: {
      hasCommas: true,
      shapes: [
        ...IMPORTS.slice(2),
        ...DECLARATIONS,
        `const|let|var function:NAME ${TYPE_ANNOTATION} = ${FUNCTION_VALUE}`,
        "return async? function *? function:NAME",
        "NAME () NEWLINE {}",
        `get|set? *? function:NAME^catch <>? () ${BODY}`,
        // An arrow to what looks like a type is the type of a parameter's property.
        "WORD : <>? () => ( void|any|unknown|never|string|number|boolean|CAPITALIZED|CAPITALS ) peek:END|<|PIPE|[]",
        `function:WORD : ${FUNCTION_VALUE}`,
      ],
    },
  },
};

function createRegexRule(): Rule {
  const region = layout.REGION_STRING;
  const mask = layout.MASK_STRING;
  const common = [skip("\\", 2), ...LINE_ENDS];
  const characterClass: Mode = { region, mask, listRules: () => [...common, pop("]")] };
  const regex: Mode = { region, mask, listRules: () => [...common, push("[", characterClass), pop("/")] };
  return push("/", regex, { condition: layout.IF_OPERAND });
}

/** An element's text counts as a string, and its tags as code. */
function createElementRule(getLexicon: () => Lexicon): Rule {
  const code = { region: layout.REGION_CODE, mask: layout.MASK_STRING };
  const values = new Lexicon([...SLASH_COMMENTS, quoted('"', RAW), quoted("'", RAW)]);
  // Neither can stand in an element, so one that was never closed ends there.
  const strays = [popBefore("}"), popBefore("\nexport ")];
  const closingTag: Mode = { ...code, listRules: () => [pop(">"), ...strays] };
  const typeArguments: Mode = {
    ...code,
    listRules: () => [push("<", typeArguments), skip("=>"), pop(">"), ...LINE_ENDS],
  };
  const tag: Mode = {
    ...code,
    listRules: () => [
      pop("/>"),
      switchTo(">", children, 1),
      push("<", typeArguments),
      pushAfter("{", getLexicon().getHole("{")),
      popBefore(";"),
      ...values.rules,
      ...strays,
    ],
  };
  const children: Mode = {
    region: layout.REGION_STRING,
    mask: layout.MASK_STRING,
    listRules: () => [
      switchTo("</", closingTag, 0),
      push("<", tag),
      pushAfter("{", getLexicon().getHole("{")),
      ...strays,
    ],
  };
  return push("<", tag, { condition: layout.IF_ELEMENT, before: /[a-z_>]/i });
}

export function createScriptLexicon(hasElements: boolean, exits?: Rule[]): Lexicon {
  const lexemes: Lexeme[] = [
    ...SLASH_COMMENTS,
    comment("#!", undefined, AT_LINE_START),
    ...QUOTES,
    quoted("`", { multiline: true, holes: ["${"] }),
    createRegexRule(),
    ...(hasElements ? [createElementRule(() => lexicon)] : []),
  ];
  const lexicon: Lexicon = new Lexicon(lexemes, exits);
  return lexicon;
}

export function describeJavaScript(): Syntax {
  return { mode: createScriptLexicon(true).code, grammar: JAVASCRIPT };
}

/** Outside a .tsx file, `<T>value` is a cast. */
export function describeTypeScript(): Syntax {
  return { mode: createScriptLexicon(false).code, grammar: JAVASCRIPT };
}
