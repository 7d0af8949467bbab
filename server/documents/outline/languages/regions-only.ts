// Formats for settings and builds, and less used languages. Only their comments and strings are found.
import { layout } from "../../../kernels/outline";
import { skip } from "../syntax/modes";
import {
  AT_LINE_START,
  CHARACTER,
  comment,
  heredoc,
  type Lexeme,
  Lexicon,
  quoted,
  QUOTES,
  RAW,
  SLASH_COMMENTS,
  string,
} from "../syntax/spans";
import type { Syntax } from "../syntax/syntax";

const AFTER_SPACE = { after: /\s/ };
const HASH_COMMENT = comment("#", undefined, AFTER_SPACE);
/** An apostrophe within a word starts nothing. */
const LOOSE_QUOTES = [quoted('"'), quoted("'", { after: /\W/, escape: "" })];

const describe = (...lexemes: Lexeme[]): Syntax => ({ mode: new Lexicon(lexemes).code });

export const describeJson = (): Syntax => describe(...SLASH_COMMENTS, ...QUOTES);

export function describeYaml(): Syntax {
  const scalar = { multiline: true, condition: layout.IF_SCALAR, after: /[\s[{,:]/ };
  return describe(
    HASH_COMMENT,
    quoted('"', scalar),
    quoted("'", { ...scalar, escape: "", literals: ["''"] }),
    ...["|", ">"].map((text) => ({ text, action: layout.ACTION_BLOCK_SCALAR, ...AFTER_SPACE })),
  );
}

export const describeToml = (): Syntax =>
  describe(
    comment("#"),
    quoted('"""', { multiline: true, skipsFirstOf: ['""""'] }),
    quoted("'''", { ...RAW, skipsFirstOf: ["''''"] }),
    quoted('"'),
    quoted("'", { escape: "" }),
  );

export const describeIni = (): Syntax =>
  describe(
    comment("#", undefined, AT_LINE_START),
    comment(";", undefined, AT_LINE_START),
    quoted('"', { escape: "" }),
  );

/** A value has no quotes, and is all that follows its key. */
export const describeProperties = (): Syntax =>
  describe(
    comment("#", undefined, AT_LINE_START),
    comment("!", undefined, AT_LINE_START),
    skip("\\", 2),
    string("=", undefined),
  );

export const describeMakefile = (): Syntax =>
  describe(skip("\\#"), comment("#", undefined, { after: /[^$]/ }), ...LOOSE_QUOTES);

export const describeDockerfile = (): Syntax =>
  describe(HASH_COMMENT, heredoc("<<", { before: /[-"'A-Z]/ }), ...LOOSE_QUOTES);

/** Many small formats have only these. */
export const describeHashComments = (): Syntax => describe(HASH_COMMENT, ...LOOSE_QUOTES);

export const describeSlashComments = (): Syntax => describe(...SLASH_COMMENTS, quoted('"'));

export const describeTerraform = (): Syntax =>
  describe(comment("#"), ...SLASH_COMMENTS, heredoc("<<"), quoted('"', { holes: ["${"], literals: ["$${"] }));

export const describeGraphql = (): Syntax => describe(comment("#"), comment('"""', '"""'), quoted('"'));

export function describeCmake(): Syntax {
  const levels = ["", "=", "==", "==="];
  return describe(
    skip("\\", 2),
    ...levels.map((signs) => comment(`#[${signs}[`, `]${signs}]`)),
    comment("#"),
    ...levels.map((signs) => string(`[${signs}[`, `]${signs}]`, RAW)),
    quoted('"', { multiline: true }),
  );
}

export const describeLisp = (): Syntax =>
  describe(
    skip("\\", 2),
    comment(";"),
    comment("#|", "|#", { nests: "#|" }),
    quoted('"', { multiline: true }),
  );

export const describeErlang = (): Syntax => describe(skip("$\\", 3), skip("$", 2), comment("%"), ...QUOTES);

/** After an operand, an apostrophe transposes. */
export const describeMatlab = (): Syntax =>
  describe(
    comment("%{", "%}", AT_LINE_START),
    comment("%"),
    quoted('"', { escape: "" }),
    quoted("'", { escape: "", literals: ["''"], after: /[^\w)\]}.']/ }),
  );

export const describeLatex = (): Syntax => describe(skip("\\", 2), comment("%"));

export const describeAda = (): Syntax => describe(comment("--"), quoted('"', { escape: "" }), CHARACTER);

export const describePascal = (): Syntax =>
  describe(
    comment("//"),
    comment("{", "}", { before: /[^$]/ }),
    comment("(*", "*)"),
    quoted("'", { escape: "" }),
  );

export const describeMl = (): Syntax =>
  describe(
    comment("(*", "*)", { nests: "(*", before: /[^)]/ }),
    comment("//"),
    quoted('"', { multiline: true }),
    CHARACTER,
  );
