import { layout } from "../../../kernels/outline";
import { comment, type Lexeme, Lexicon, quoted } from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";

function listStrings(quote: string): Lexeme[] {
  const multiline = quote.length > 1;
  // A string that is a statement of its own is documentation. One in single quotes is so only at the start of a body.
  const condition = multiline ? layout.IF_STATEMENT : layout.IF_FIRST_STATEMENT;
  return [
    comment(quote, quote, {
      prefixes: ["r", "u", ""],
      multiline,
      escape: "\\",
      condition,
      mask: layout.MASK_DOCSTRING,
    }),
    quoted(quote, {
      prefixes: ["rf", "fr", "Rf", "fR", "f", "F", "t"],
      multiline,
      escape: "",
      holes: ["{"],
      literals: ["{{", "\\\\", "\\N{", `\\${quote[0]}`, "\\\r\n", "\\\n"],
    }),
    quoted(quote, { prefixes: ["rb", "br", "r", "b", "u", ""], multiline }),
  ];
}

const DEFINITIONS = [
  "import|from|cimport @import",
  "@ ANY* @attach",
  "def constructor:__init__ @indented:local",
  "async? def signature:NAME ... : . . . END",
  "async? def function:NAME @indented:local",
  "cdef? class type:NAME @indented:members",
];

function listAssignments(kind: string): string[] {
  return [
    "cdef|cpdef ... function:NAME () ... : END @indented:local",
    "type type:NAME []? =",
    `( ( ( ${kind}:NAME | _ ) , )* ( ${kind}:NAME | _ ) = )+`,
    `${kind}:NAME : ANY`,
  ];
}

export function describePython(): Syntax {
  return {
    mode: new Lexicon([comment("#"), ...['"""', "'''", '"', "'"].flatMap(listStrings)]).code,
    grammar: {
      statements: "indented",
      reserved: "_ else try except finally lambda",
      continuesLine: "\\",
      contexts: {
        file: [...DEFINITIONS, "if __name__ OPERATOR @indented:local", ...listAssignments("value")],
        members: [...DEFINITIONS, "value:CAPITALS =|:", ...listAssignments("member")],
        local: DEFINITIONS,
      },
    },
  };
}
