// The Unix shell, PowerShell and batch files.
import { skip } from "../syntax/modes";
import { AT_LINE_START, comment, heredoc, Lexicon, quoted, RAW, string } from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";

export function describeShell(): Syntax {
  const lexicon = new Lexicon([
    skip("\\", 2),
    skip("<<<"),
    comment("#", undefined, { after: /[\s;&|]/ }),
    heredoc("<<"),
    string("$'", "'", { multiline: true }),
    quoted("'", RAW),
    quoted('"', { multiline: true, holes: ["$("] }),
  ]);
  const name = "function:( NAME ( :|::|. WORD )* )";
  const everywhere = ["source|. ANY @import", `( function ${name} | ${name} () peek:{}|()|END )`];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "lines",
      nameCharacters: "-",
      reserved: "if elif while until for",
      continuesLine: "\\",
      joinsPrevious: "{}",
      braces: "local",
      contexts: {
        // Of variables, only those that look like settings.
        file: [...everywhere, "( export|readonly|declare NAME* )? value:CAPITALS = peek:^OPERATOR"],
        local: everywhere,
      },
    },
  };
}

export function describePowerShell(): Syntax {
  const expandable = { multiline: true, escape: "`", holes: ["$("] };
  const lexicon = new Lexicon([
    skip("`", 2),
    comment("<#", "#>"),
    comment("#", undefined, { after: /[^\w$]/ }),
    string('@"', '\n"@', { ...expandable, skipsFirstOf: ["`\n"] }),
    string("@'", "\n'@", RAW),
    quoted('"', { ...expandable, literals: ['""'] }),
    quoted("'", { ...RAW, literals: ["''"] }),
  ]);
  const everywhere = [
    "( import-module | using module|namespace|assembly | . ) @import",
    "function|filter|workflow ( NAME : )? function:WORD",
    "[]* class type:NAME ... {members}",
    "[]* enum type:NAME ... {enumerators}",
  ];
  return {
    mode: lexicon.code,
    grammar: {
      statements: "lines",
      ignoresCase: true,
      hasNamesakeConstructors: true,
      nameCharacters: "-",
      continuesLine: "` PIPE , =",
      joinsPrevious: "{}",
      braces: "local",
      contexts: {
        file: [...everywhere, "[]? $ script|global : value:WORD ="],
        local: everywhere,
        members: ["hidden|static|[]+ @attach", "function:WORD ()", "$ member:WORD"],
        enumerators: ["member:WORD"],
      },
    },
  };
}

export function describeBatch(): Syntax {
  const remarks = ["rem", "REM", "Rem"].flatMap((word) => [word, `@${word}`]);
  const lexicon = new Lexicon([
    ...remarks.map((word) => comment(word, undefined, { ...AT_LINE_START, before: /\W/ })),
    comment("::", undefined, AT_LINE_START),
    quoted('"', { escape: "" }),
  ]);
  return { mode: lexicon.code };
}
