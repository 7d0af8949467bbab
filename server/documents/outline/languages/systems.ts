// Go, Rust and Zig.
import {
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
import type { Syntax } from "../syntax/syntax";

export function describeGo(): Syntax {
  const type = "type:NAME ( []? struct {fields} | []? interface {methods} )?";
  const values = "( value:NAME | _ ) ( , ( value:NAME | _ ) )*";
  return {
    mode: new Lexicon([...SLASH_COMMENTS, ...QUOTES, quoted("`", RAW)]).code,
    grammar: {
      statements: "lines",
      reserved: "_ func struct interface",
      continuesLine: "= , . + - * / & PIPE",
      followsBraces: "{} () , . = STRING",
      contexts: {
        file: [
          "import|package @import",
          "func ( owner:() )? function:NAME []? ()",
          "type (types)",
          `type ${type}`,
          "const|var (values)",
          `const|var ${values}`,
        ],
        types: [type],
        values: [values],
        // A name alone is an embedded type.
        fields: ["NAME []? STRING? END", "member:NAME ( , member:NAME )* peek:^. ( []|** struct {fields} )?"],
        methods: ["function:NAME ()"],
      },
    },
  };
}

export function describeRust(): Syntax {
  const lexicon = new Lexicon([
    ...NESTING_SLASH_COMMENTS,
    ...["######", "#####", "####", "###", "##", "#", ""].map((hashes) =>
      string(`${hashes}"`, `"${hashes}`, { ...RAW, prefixes: ["br", "cr", "r"] }),
    ),
    quoted('"', { multiline: true, prefixes: ["b", "c", ""] }),
    { ...CHARACTER, prefixes: ["b", ""] },
  ]);
  const prefix = "# [] | pub ()?";
  const path = "::? ( NAME :: )*";
  const listItems = (context: string, alias: string): string[] => [
    "# ! [] @cut",
    `( ${prefix} | unsafe|async|default peek:WORD | extern STRING? peek:fn | const peek:fn|unsafe|async|extern )+ @attach`,
    "( use | extern crate ) @import",
    "fn ( r # )? function:WORD",
    "struct|union type:NAME ( ... {fields} END )?",
    "enum type:NAME ... {variants}",
    "auto? trait type:NAME ( ... {associated} )?",
    `type ${alias}:NAME`,
    "const|static mut|ref? value:NAME :|=",
    "macro_rules ! function:NAME",
    `impl <>? ( ( <> | ^where|for|{} )* for )? ( &|*|mut|const|dyn | ' NAME )* ${path} scope:NAME ... {associated} END`,
    "impl ... {associated} END",
    "mod ( scope:NAME {file} | declaration:NAME )",
    "extern STRING? {foreign}",
    `${path} NAME ! ( {${context}} | (${context}) END )`,
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "braces",
      reserved: "_ fn for mut const impl where",
      joinsPrevious: ". ? else",
      braces: "local",
      contexts: {
        file: listItems("file", "type"),
        local: listItems("file", "type").slice(0, -1),
        associated: listItems("associated", "member"),
        foreign: [`( ${prefix} | unsafe|safe )* fn|static mut? declaration:NAME`],
        fields: { hasCommas: true, shapes: [`( ${prefix} )* ( r # )? member:WORD :`] },
        variants: { hasCommas: true, shapes: [`( ${prefix} )* member:NAME {fields}?`] },
      },
    },
  };
}

export function describeZig(): Syntax {
  const prefix = "( pub|export|inline|noinline|threadlocal|comptime | extern STRING? )+ @attach";
  const container = "extern|packed? struct|union|enum|opaque|error ()? {members}";
  const declarations = [
    prefix,
    "const NAME = @ import () @import",
    "fn ( function:NAME ... {} | declaration:NAME )",
    `const type:NAME = ${container}`,
  ];
  const values = "const|var value:NAME";
  return {
    mode: new Lexicon([comment("//"), string("\\\\", undefined, { escape: "" }), ...QUOTES]).code,
    grammar: {
      statements: "braces",
      reserved: "_",
      joinsPrevious: ". ! {} else catch orelse",
      braces: "local",
      contexts: {
        file: [...declarations, values, "( member:NAME : ^,* ,? )+ @cut"],
        members: { hasCommas: true, shapes: [...declarations, values, "member:NAME peek::|=|END"] },
        local: [...declarations, `return ${container}`],
      },
    },
  };
}
