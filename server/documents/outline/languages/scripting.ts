// Ruby, Perl and Lua.
import { layout } from "../../../kernels/outline";
import { skip } from "../syntax/modes";
import { comment, delimited, heredoc, Lexicon, quoted, QUOTES, RAW, string } from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";

const IN_FIRST_COLUMN = { after: /[\r\n]/ };
const AS_OPERAND = { condition: layout.IF_OPERAND };
/** In `split /,/` a slash starts a pattern, and in `total / 2` it does not. */
const AS_ARGUMENT = { after: / /, before: /[^\s=]/ };

export function describeRuby(): Syntax {
  const interpolated = { multiline: true, holes: ["#{"] };
  const notAfterOperand = { after: /[^\w)\]]/ };
  const lexicon = new Lexicon([
    ...["$'", '$"', "$`", "$/"].map((text) => skip(text)),
    ...['?"', "?'", "?#", "?/", "?`"].map((text) => ({
      ...skip(text),
      after: /[\s(,[=]/,
      before: /[\s),;\]]/,
    })),
    { ...skip("?\\", 3), after: /[\s(,[=]/ },
    comment("#"),
    comment("=begin", "\n=end", IN_FIRST_COLUMN),
    comment("__END__", "\0", IN_FIRST_COLUMN),
    heredoc("<<", { before: /[-~"'A-Z]/ }),
    quoted('"', interpolated),
    quoted("`", { ...interpolated, after: /[^.:]/ }),
    quoted("'", { multiline: true }),
    ...delimited(["%q", "%w", "%i"], "([{<|/!'\"", notAfterOperand),
    ...delimited(["%Q", "%W", "%I", "%r", "%x"], "([{<|/!'\"", { ...interpolated, ...notAfterOperand }),
    ...delimited(["%"], "([{|", { ...interpolated, ...notAfterOperand }),
    quoted("/", { holes: ["#{"], ...AS_OPERAND, after: /[^:]/ }),
    quoted("/", { holes: ["#{"], ...AS_ARGUMENT }),
  ]);
  const attribute = ": member:WORD";
  return {
    mode: lexicon.code,
    grammar: {
      statements: "indented",
      nameCharacters: "?!",
      continuesLine: "\\ , .",
      joinsPrevious: ".",
      endsBlock: "end",
      dividesBlock: "rescue ensure else private protected public",
      braces: "file",
      contexts: {
        file: [
          "require|require_relative|autoload peek:STRING|()|: @import",
          "private|protected|public|module_function peek:def @attach",
          "class|module ::? ( ( NAME :: )* owner:NAME :: )? type:NAME @indented:file",
          "def constructor:initialize @indented:file",
          "def ( @* NAME . )? function:( WORD | ^WORD|STRING|()|{}+ ) @indented:file",
          "( NAME :: )* value:CAPITALS|CAPITALIZED ( PIPE PIPE )? =",
          `attr_reader|attr_writer|attr_accessor ${attribute} ( , ${attribute} )*`,
          "alias|alias_method :? function:WORD",
        ],
      },
    },
  };
}

export function describePerl(): Syntax {
  const asOperator = { after: /[^\w$@%&*>:{-]/ };
  const lexicon = new Lexicon([
    ...["$#", "$'", '$"', "$`", "$/"].map((text) => skip(text)),
    comment("#"),
    comment("=", "\n=cut", { ...IN_FIRST_COLUMN, before: /[a-z]/ }),
    ...["__END__", "__DATA__"].map((text) => comment(text, "\0", IN_FIRST_COLUMN)),
    heredoc("<<", { before: /[~"'A-Za-z_]/ }),
    ...delimited(["qq", "qw", "qr", "qx", "q", "m"], "([{</|!#'\"@~", asOperator),
    ...delimited(["s", "tr", "y"], "/|!#'@~", { ...asOperator, hasTwoParts: true }),
    // The second part has brackets of its own, and is read as code.
    ...delimited(["s", "tr"], "({[", asOperator),
    ...['"', "'", "`"].map((quote) => quoted(quote, { multiline: true })),
    quoted("/", { ...AS_OPERAND, after: /[^/]/, multiline: false }),
  ]);
  const everywhere = [
    "use constant ( {constants} | value:WORD )",
    "use|no|require @import",
    "my? sub ( ( NAME :: )* owner:NAME :: )? function:WORD ... {}",
    "sub declaration:WORD",
    "package|class type:( NAME ( :: NAME )* ) NUMBER? {file}?",
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "braces",
      joinsPrevious: ", . -> =",
      braces: "local",
      contexts: {
        file: [...everywhere, "our|my $|@|% value:WORD", "has member:WORD"],
        local: everywhere,
        constants: { hasCommas: true, shapes: ["value:WORD =>"] },
      },
    },
  };
}

export function describeLua(): Syntax {
  const levels = ["", "=", "==", "===", "====", "====="];
  const lexicon = new Lexicon([
    ...levels.map((signs) => comment(`--[${signs}[`, `]${signs}]`)),
    comment("--"),
    comment("#!"),
    ...levels.map((signs) => string(`[${signs}[`, `]${signs}]`, RAW)),
    ...QUOTES,
  ]);
  const path = "( ( NAME .|: )* owner:NAME .|: )?";
  const functions = [
    "( local NAME = )? require @import",
    `local? function ${path} function:NAME @indented:local`,
    `local? ${path} function:NAME = function @indented:local`,
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "indented",
      reserved: "function local",
      continuesLine: "= .",
      endsBlock: "end",
      braces: "table",
      parentheses: "local",
      contexts: {
        file: [
          ...functions,
          // `local insert = table.insert` only shortens a name.
          "local NAME ( , NAME )* = NAME ( .|, NAME )* END",
          "local value:NAME ( , value:NAME )*",
          "value:NAME =",
          "owner:NAME . value:CAPITALS =",
          "ANY @indented:local",
        ],
        local: functions,
        table: { hasCommas: true, shapes: functions },
      },
    },
  };
}
