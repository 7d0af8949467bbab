// Functional and numerical languages: Elixir, Haskell, Julia and R.
import { layout } from "../../../kernels/outline";
import { skip } from "../syntax/modes";
import { CHARACTER, comment, delimited, Lexicon, quoted, RAW, string } from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";

export function describeElixir(): Syntax {
  const interpolated = { multiline: true, holes: ["#{"] };
  const [expanding, literal] = [
    Array.from("srwc", (letter) => `~${letter}`),
    Array.from("SRWCH", (letter) => `~${letter}`),
  ];
  const lexicon = new Lexicon([
    { ...skip("?\\", 3), after: /\W/ },
    { ...skip("?", 2), after: /\W/ },
    comment("#"),
    ...["@doc", "@moduledoc", "@typedoc"].flatMap((attribute) => {
      const mask = attribute === "@moduledoc" ? layout.MASK_DOCSTRING : layout.MASK_COMMENT;
      return [
        comment(`${attribute} """`, '"""', { escape: "\\", mask }),
        comment(`${attribute} ~S"""`, '"""', { mask }),
        comment(`${attribute} "`, '"', { escape: "\\", mask }),
      ];
    }),
    ...['"""', "'''"].flatMap((quote) => [
      quoted(quote, { multiline: true, prefixes: literal }),
      quoted(quote, { ...interpolated, prefixes: [...expanding, ""] }),
    ]),
    ...delimited(expanding, "([{</|\"'", { ...interpolated, nests: undefined }),
    ...delimited(literal, "([{</|\"'", { nests: undefined }),
    quoted('"', interpolated),
    quoted("'", interpolated),
  ]);
  return {
    mode: lexicon.code,
    grammar: {
      statements: "indented",
      nameCharacters: "?!",
      reserved: "unquote",
      continuesLine: ",",
      joinsPrevious: "when PIPE",
      endsBlock: "end",
      dividesBlock: "rescue catch after else",
      contexts: {
        file: [
          "import|alias|require|use CAPITALS|CAPITALIZED|DUNDER @import",
          "@ spec|impl|doc|deprecated ANY* @attach",
          "defmodule|defprotocol ( owner:( NAME ( . NAME )* ) . )? type:NAME @indented:file",
          "defimpl scope:( NAME ( . NAME )* ) @indented:file",
          "def|defp|defmacro|defmacrop|defguard|defguardp|defdelegate clause:NAME @indented:file",
          "@ type|typep|opaque type:NAME @indented:file",
          "@ callback|macrocallback function:NAME @indented:file",
          "@ value:NAME^moduledoc|typedoc|behaviour|derive|compile|tag|moduletag|dialyzer|enforce_keys|before_compile peek:^END|.",
        ],
      },
    },
  };
}

export function describeHaskell(): Syntax {
  const lexicon = new Lexicon([
    comment("--", undefined, { before: /[^>!#$%&*+./<=?@\\~:]/ }),
    comment("{-", "-}", { nests: "{-", before: /[^#]/ }),
    quoted('"'),
    { ...CHARACTER, after: /[^\w']/ },
  ]);
  const context = "( ^=|where*? => )?";
  const constructor = "member:CAPITALS|CAPITALIZED {fields}? ^PIPE*";
  // A signature and the equations after it are one definition.
  const signature = "clause:NAME ( , clause:NAME )* :: @indented:local";
  return {
    mode: lexicon.code,
    grammar: {
      statements: "indented",
      hasPreprocessor: true,
      nameCharacters: "'",
      reserved: "module where let in if case deriving instance infix infixl infixr _",
      continuesLine: "= ,",
      joinsPrevious: "= PIPE {} :: => ->",
      contexts: {
        file: [
          "import @import",
          `data|newtype family? ${context} type:NAME ( ^=* = ${constructor} ( PIPE ${constructor} )* )? @indented:constructors`,
          "type family? type:NAME @indented:local",
          `class ${context} type:NAME @indented:methods`,
          `instance ${context} scope:NAME @indented:local`,
          signature,
          "clause:NAME^CAPITALS|CAPITALIZED ( WORD|()|[]|{}|STRING|NUMBER|@|!|~ )* =|PIPE peek:^?|<|>|.|& @indented:local",
        ],
        methods: [signature],
        constructors: ["member:CAPITALS|CAPITALIZED ::"],
        fields: { hasCommas: true, shapes: ["member:NAME peek:::|END"] },
        local: [],
      },
    },
  };
}

export function describeJulia(): Syntax {
  const interpolated = { multiline: true, holes: ["$("] };
  const lexicon = new Lexicon([
    comment("#=", "=#", { nests: "#=" }),
    comment("#"),
    comment('"""', '"""', { escape: "\\", condition: layout.IF_STATEMENT }),
    ...['"""', '"'].flatMap((quote) => [
      quoted(quote, { multiline: true, after: /\w/ }),
      quoted(quote, interpolated),
    ]),
    quoted("`", interpolated),
    // After an operand, an apostrophe transposes.
    { ...CHARACTER, after: /[^\w)\]']/ },
  ]);
  const name = "( ( NAME . )* owner:NAME . )? function:NAME {}?";
  const functions = [
    "@ NAME ( . NAME )* peek:function|struct|mutable|NAME @attach",
    `function|macro ${name} @indented:local`,
    `${name} () ( :: ^=* | where ^=* )? = @indented:local`,
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "indented",
      nameCharacters: "!",
      hasNamesakeConstructors: true,
      reserved: "end function if for while return",
      continuesLine: "= ,",
      endsBlock: "end",
      contexts: {
        file: [
          "using|import|export|include @import",
          ...functions,
          "mutable? struct type:NAME @indented:fields",
          "abstract|primitive type type:NAME",
          "module declaration:NAME",
          "const value:NAME",
        ],
        fields: [...functions, "const? member:NAME peek:::|=|END"],
        local: functions,
      },
    },
  };
}

export function describeR(): Syntax {
  const lexicon = new Lexicon([
    comment("#"),
    ...["()", "{}", "[]"].flatMap(([open, close]) =>
      ["", "-", "--", "---"].map((dashes) =>
        string(`"${dashes}${open}`, `${close}${dashes}"`, { ...RAW, prefixes: ["r", "R"] }),
      ),
    ),
    quoted('"', { multiline: true }),
    quoted("'", { multiline: true }),
    quoted("`"),
  ]);
  const arrow = "( <? < - | = )";
  const everywhere = ["library|require|source () @import", `function:NAME ${arrow} function|\\`];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "lines",
      nameCharacters: ".",
      continuesLine: "- = , + % > & PIPE",
      joinsPrevious: "{} else",
      braces: "local",
      contexts: {
        file: [
          ...everywhere,
          `type:NAME ${arrow} ( NAME :: )? R6Class|setRefClass|setClass (arguments)`,
          `value:NAME ${arrow}`,
        ],
        local: everywhere,
        arguments: { hasCommas: true, shapes: ["function:NAME = function", "NAME = list (arguments)"] },
      },
    },
  };
}
