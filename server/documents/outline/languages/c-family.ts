// C, C++ and Objective-C have one syntax here, since a header may be in any of them. Bodies of functions are passed over.
import { layout } from "../../../kernels/outline";
import { CHARACTER, comment, Lexicon, NOT_WORD, quoted } from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";

const SPECIFIER =
  "static|inline|extern|const|volatile|register|constexpr|virtual|explicit|mutable|thread_local|typename";
const BUILT_IN = "void|char|short|int|long|float|double|signed|unsigned";
const TAG = "struct|union|class|enum";
/** What may be a macro that stands for an attribute. */
const MACRO = "CAPITALS|DUNDER";
const CALL_IN_TYPE = `${MACRO}|typeof|decltype|_Atomic ()`;

/** As little as can be, so that the first name that can be the declared one is. */
const TYPE = `${SPECIFIER}* ( ${TAG} NAME | ${CALL_IN_TYPE} | ::? WORD^${SPECIFIER}|${TAG}|return|operator )
  ( WORD^operator | *|&|:: | <> | ${CALL_IN_TYPE} )*?`;
const AFTER_PARAMETERS = `( const|volatile|override|final|&|[]|try | ${MACRO}|noexcept|throw ()? )*`;
const ATTRIBUTES = `( [] | ${MACRO} ()? )*`;
const BASES = "<>? final? ( : ^{}* )?";

function nameFunction(kind: string): string {
  return `( owner:NAME <>? :: )? ${kind}:( operator ( () | ^()+ ) | ~? NAME ) <>? ()`;
}

function declare(kind: string, name = "NAME"): string {
  const parameters = kind === "type" ? "()?" : "";
  return `( ${kind}:() ()|[] ${AFTER_PARAMETERS} | ${kind}:${name} ${parameters} ) ( [] | DUNDER ()? | CAPITALS () )*
    ( =|: ( <> | ^, )* | {} )? peek:,|END`;
}

function listDeclarators(kind: string, name?: string): string {
  return `${declare(kind, name)} ( , *|&|const* ${declare(kind)} )*`;
}

/** A struct, a union, a class or an enum with its body, and the names after it. */
function defineAggregates(start: string, kind: string): string[] {
  const after =
    kind === "type" ? "( DUNDER ()? peek:NAME|* | CAPITALS ()? peek:NAME|* )*" : "( DUNDER ()? )*";
  const names = `( ${after} *|const|volatile* ${listDeclarators(kind, kind === "type" ? "NAME" : "NAME^DUNDER")} )?`;
  const name = `${ATTRIBUTES} ( NAME :: )*`;
  return [
    `${start} enum class|struct? ( ${name} type:NAME | ${ATTRIBUTES} ) ( : ^{}* )? {enumerators} ${names}`,
    `${start} struct|union|class ( ${name} type:NAME^final | ${ATTRIBUTES} ) ${BASES} {members} ${names}`,
  ];
}

const OBJECTIVE_C = [
  "@ class|protocol declaration:NAME peek:,|END",
  "@ protocol type:NAME <>? @open:protocol @cut",
  "@ interface|implementation scope:NAME () <>? {members}? @open:file @cut",
  "@ interface type:NAME <>? ( : NAME )? <>* {members}? @open:file @cut",
  "@ implementation scope:NAME {members}? @open:file @cut",
  "@ end @close @cut",
  "@ optional|required|public|private|protected @cut",
  `@ property ()? ${TYPE} ${declare("member")}`,
  "@ import @import",
  "-|+ ()? function:WORD ... {}",
];

function listShapes(variable: string): string[] {
  return [
    // A macro on a line of its own, without a semicolon.
    `CAPITALS ( () NEWLINE peek:WORD|@ | NEWLINE peek:@|${SPECIFIER}|${TAG}|${BUILT_IN}|typedef|namespace|template|using|public|private|protected ) @cut`,
    // Bare words before the end of a block, such as two macros that close a header, declare nothing.
    "WORD+ END NO_SEMICOLON",
    "extern STRING {file}",
    "( template <> | [] | extern STRING ) @attach",
    `${MACRO}|inline* namespace scope:( NAME ( :: NAME )* )? ^{}|=* {file}`,
    "namespace NAME = @import",
    "using type:NAME =",
    "using|import peek:NAME|::|<|STRING @import",
    "concept type:NAME =",
    "typedef CAPITALS type:() {enumerators}",
    ...defineAggregates(`DUNDER? typedef ${SPECIFIER}*`, "type"),
    `DUNDER? typedef ${TYPE} ${listDeclarators("type")}`,
    "typedef NAME () type:NAME END",
    ...defineAggregates(`${SPECIFIER}|${MACRO}*`, variable),
    ...OBJECTIVE_C,
    "-|+ ()? declaration:WORD",
  ];
}

const FUNCTIONS = [
  `... ${nameFunction("function")} ${AFTER_PARAMETERS} ( :|->|requires ... )? {}`,
  `${TYPE} function:() () {}`,
];
const FORWARD_DECLARATION = `${TAG} class? declaration:NAME END`;
const PROTOTYPE = `${TYPE} ${nameFunction("declaration")} ${AFTER_PARAMETERS} peek:END|,|->|=`;

export function describeC(): Syntax {
  const lexicon = new Lexicon([
    comment("//", undefined, { literals: ["\\\n", "\\\r\n"] }),
    comment("/*", "*/"),
    ...["u8R", "uR", "UR", "LR", "R"].map((prefix) => ({
      text: `${prefix}"`,
      action: layout.ACTION_RAW_STRING,
      after: NOT_WORD,
    })),
    quoted('"', { prefixes: ["u8", "L", ""] }),
    { ...CHARACTER, prefixes: ["L", ""] },
    // Not a digit separator.
    quoted("'", { after: NOT_WORD }),
  ]);
  return {
    mode: lexicon.code,
    grammar: {
      statements: "braces",
      hasPreprocessor: true,
      hasNamesakeConstructors: true,
      nameCharacters: "$",
      reserved: `${BUILT_IN} static inline extern const volatile struct union enum typedef return if else for while switch sizeof typeof decltype noexcept`,
      ignored: "__attribute__ __attribute __declspec alignas _Alignas asm __asm __asm__ __packed",
      aggregates: TAG,
      typedefs: "typedef",
      joinsPrevious: ", {} =",
      contexts: {
        file: [
          ...listShapes("value"),
          // A macro that writes a function, such as a test, does not define its own name.
          "static? scope:CAPITALS () {}",
          ...FUNCTIONS,
          FORWARD_DECLARATION,
          PROTOTYPE,
          "^()|=*? function:NAME () WORD LATE_BODY",
          `peek:extern ${TYPE} ${listDeclarators("declaration")}`,
          `${SPECIFIER}* ${BUILT_IN}+ ** value:NAME^${MACRO} []* CAPITALS peek:=|END`,
          `${TYPE} ${listDeclarators("value")}`,
        ],
        members: [
          "public|private|protected|signals|Q_SIGNALS slots|Q_SLOTS? : @cut",
          ...listShapes("member"),
          ...FUNCTIONS,
          "friend",
          FORWARD_DECLARATION,
          `... ${nameFunction("function")} ${AFTER_PARAMETERS} = NUMBER|default END`,
          PROTOTYPE,
          `${SPECIFIER}* peek:^${MACRO} ${nameFunction("declaration")} ${AFTER_PARAMETERS} peek:END|=`,
          `${TYPE} ${listDeclarators("member")}`,
        ],
        enumerators: { hasCommas: true, shapes: ["member:NAME peek:^()", "NAME () @cut"] },
        protocol: [...OBJECTIVE_C, "-|+ ()? function:WORD"],
      },
    },
  };
}
