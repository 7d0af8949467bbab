// Markup, and the code within it: HTML, XML, Vue, Svelte and PHP. Style sheets are here since pages hold them.
import { layout } from "../../../kernels/outline";
import { type Mode, pop, popBefore, push, pushAfter, type Rule, skip, switchTo } from "../syntax/modes";
import {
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
import { createScriptLexicon, JAVASCRIPT } from "./javascript";

/** Markup is blank to the grammar of the code within it. */
const mask = layout.MASK_BLANK;
const MARKUP = { region: layout.REGION_CODE, mask };
const MARKUP_COMMENT = comment("<!--", "-->", { mask });
const NAME_START = /[a-z_:/]/i;

function listStyleLexemes(hasLineComments: boolean): Lexeme[] {
  return [
    skip("\\", 2),
    string("url(", ")", { before: /[^"'\s$@#]/ }),
    comment("/*", "*/"),
    ...(hasLineComments ? [comment("//", undefined, { after: /[^:]/ })] : []),
    ...QUOTES,
  ];
}

export function describeCss(): Syntax {
  return { mode: new Lexicon(listStyleLexemes(false)).code };
}

export function describeScss(): Syntax {
  return { mode: new Lexicon(listStyleLexemes(true)).code };
}

function listAttributeValues(holes: Rule[] = []): Rule[] {
  return ['"', "'"].map((quote) => {
    const value = { region: layout.REGION_STRING, mask, listRules: () => [pop(quote), ...holes] };
    return push(quote, value, { after: /[=\s]/ });
  });
}

export function describeXml(): Syntax {
  const tag: Mode = { ...MARKUP, listRules: () => [pop(">"), popBefore("<"), ...listAttributeValues()] };
  const lexicon = new Lexicon([
    MARKUP_COMMENT,
    string("<![CDATA[", "]]>", RAW),
    push("<", tag, { before: /[a-z_:?]/i }),
  ]);
  return { mode: lexicon.code };
}

/** `hole` opens code in a component's template. The text of a template counts as a string, as in JSX. */
function describePage(hole?: "{{" | "{", comments: Lexeme[] = []): Syntax {
  const closers = (name: string): Rule[] => [popBefore(`</${name}`), popBefore(`</${name.toUpperCase()}`)];
  const script = createScriptLexicon(false, closers("script"));
  const style = { ...new Lexicon(listStyleLexemes(hole !== undefined), closers("style")).code, mask };
  // A slash there may start `{/if}`, so patterns are not looked for.
  const expressions = new Lexicon([
    comment("/*", "*/"),
    ...QUOTES,
    quoted("`", { multiline: true, holes: ["${"] }),
  ]);
  const mustache: Mode = {
    ...MARKUP,
    listRules: () => [pop("}}"), popBefore("</"), push("{", expressions.getHole("{")), ...expressions.rules],
  };
  const svelteHoles = hole === "{" ? [pushAfter("{", expressions.getHole("{"))] : [];
  const values = listAttributeValues(svelteHoles);
  const openElement = (name: string, content: Mode): Rule[] => {
    const start = { ...MARKUP, listRules: () => [pop("/>"), switchTo(">", content, 1), ...values] };
    return [name, name.toUpperCase()].map((spelling) => push(`<${spelling}`, start, { before: /[\s>]/ }));
  };
  const tag: Mode = { ...MARKUP, listRules: () => [pop(">"), popBefore("<"), ...values, ...svelteHoles] };
  const rules = [
    ...new Lexicon([MARKUP_COMMENT, ...comments]).rules,
    ...openElement("script", script.code),
    ...openElement("style", style),
    push("<", tag, { before: NAME_START }),
    ...(hole === "{{" ? [push(hole, mustache)] : svelteHoles),
  ];
  const region = hole ? layout.REGION_STRING : layout.REGION_CODE;
  return { mode: { region, mask, listRules: () => rules }, grammar: JAVASCRIPT };
}

export const describeHtml = (): Syntax => describePage();
/** The comments of JSP, ERB, Handlebars, Jinja, Twig and Razor. */
export const describeTemplate = (): Syntax =>
  describePage(
    undefined,
    ["<%-- --%>", "<%# %>", "{{!-- --}}", "{{! }}", "{# #}", "@* *@"].map((pair) => {
      const [open, close] = pair.split(" ");
      return comment(open, close, { mask });
    }),
  );
export const describeVue = (): Syntax => describePage("{{");
export const describeSvelte = (): Syntax => describePage("{");

export function describePhp(): Syntax {
  const { code } = new Lexicon(
    [
      ...SLASH_COMMENTS,
      comment("#", undefined, { before: /[^[]/ }),
      heredoc("<<<"),
      quoted('"', { multiline: true }),
      quoted("'", { multiline: true }),
      quoted("`"),
    ],
    [popBefore("?>")],
  );
  const page = {
    ...MARKUP,
    listRules: () => [
      pushAfter("<?php", code),
      pushAfter("<?=", code),
      ...new Lexicon([MARKUP_COMMENT]).rules,
      pushAfter("<?", code, { before: /\s/ }),
    ],
  };
  const modifier = "public|protected|private|static|final|abstract|readonly|var";
  const constants = "const ^=*? value:WORD = ^,* ( , value:WORD = ^,* )*";
  const everywhere = [
    `( # [] | ${modifier} peek:^::|() )+ @attach`,
    "require|require_once|include|include_once @import",
    "class|interface|trait|enum type:NAME ... {members}",
    "function &? constructor:__construct (parameters)",
    "function &? function:WORD ()",
  ];
  const anonymousClass = "... new class ... {members}";
  return {
    mode: page,
    grammar: {
      statements: "braces",
      ignoresCase: true,
      joinsPrevious: ", . ->",
      braces: "local",
      contexts: {
        file: [
          "use @import",
          "namespace scope:( NAME ( \\ NAME )* )? {file}",
          ...everywhere,
          constants,
          anonymousClass,
        ],
        members: [
          ...everywhere,
          constants,
          "case member:WORD",
          "^$* $ member:WORD ^,* ( , $ member:WORD ^,* )*",
        ],
        local: [...everywhere, anonymousClass],
        parameters: { hasCommas: true, shapes: [`( # [] )* ${modifier} ^$* $ member:WORD`] },
      },
    },
  };
}
