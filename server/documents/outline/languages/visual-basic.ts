import { comment, Lexicon, NOT_WORD, quoted, string } from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";

export function describeVisualBasic(): Syntax {
  const doubled = { escape: "", literals: ['""'] };
  const lexicon = new Lexicon([
    comment("'"),
    ...["REM", "Rem", "rem"].map((word) => comment(word, undefined, { after: NOT_WORD, before: /\s/ })),
    string('$"', '"', { ...doubled, literals: ['""', "{{"], holes: ["{"] }),
    quoted('"', doubled),
  ]);
  const modifier =
    "public|private|protected|friend|shared|shadows|overloads|overrides|overridable|notoverridable|mustoverride|mustinherit|notinheritable|partial|readonly|writeonly|default|async|iterator|withevents|dim|global|static";
  const name = (kind: string): string => `( ${kind}:NAME | ${kind}:[] )`;
  const listShapes = (variable: string): string[] => [
    "imports @import",
    "<> _? @attach",
    "namespace scope:( NAME ( . NAME )* ) @indented:file",
    `${modifier}* class|module|structure|interface|type ${name("type")} @indented:members`,
    `${modifier}* enum ${name("type")} @indented:enumerators`,
    `${modifier}* delegate sub|function ${name("type")}`,
    `${modifier}* sub constructor:new @indented:local`,
    `${modifier}* ( declare NAME? )? sub|function ${name("function")} @indented:local`,
    `${modifier}* ( property get|let|set? | custom? event ) ${name("member")} @indented:local`,
    `${modifier}* const ${name("value")}`,
    `${modifier}+ ${name(variable)} ( , ${name(variable)} )*`,
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "indented",
      ignoresCase: true,
      hasPreprocessor: true,
      reserved: "end operator",
      continuesLine: "_ , &",
      endsBlock: "end",
      contexts: {
        file: listShapes("value"),
        members: listShapes("member"),
        enumerators: [`<>? ${name("member")}`],
        local: [],
      },
    },
  };
}
