import { getSystemErrorMap } from "node:util";
import { describe, expect, test } from "vitest";
import { Catalogue } from "../../../server/lsp/catalogue";
import sections from "../../../server/lsp/messages.zh-cn.json";
import { FILTER_FIELDS } from "../../../server/query/filters";
import { findSourceTexts, NESTED, VALUE } from "../../support/source-messages.mjs";

/** The command line, its help and its talk with a server, agents' tools, tables of languages and words, and what reads messages. */
const FILES_WITHOUT_MESSAGES =
  /^server\/(cli|mcp|engine\/sharing|.*\/push|kernels\/assembly|documents\/(outline|reading))\/|(crawl-record|lsp\/interpretation|setting-declarations|shared\/locations|language-table|number-formats|warm-up|file-arguments|text\/ruby|pinyin\/corrections)\.ts$/;

/** How the texts start that look like messages and never reach a user through the language server. */
const INTERNAL = [
  // Data.
  ...[
    "markdown restructuredtext",
    "a an and are",
    "\n龢",
    " kmgt",
    "prefer {}",
    "no documents",
    "jieba-wasm",
  ],
  ...["Content-Length:", "Basic {}", "ApiKey {}", "credentials", "password", "apiKey", "cluster"],
  // The same in Chinese.
  ...["{} kB", "{} MB", "{} GB", "NOT {}", "({})"],
  // Only logged.
  ...[
    "The index file {} is damaged",
    "Rebuilding the index at",
    "They were not reindexed",
    "its manifest is",
    "it is missing",
    "it has format",
  ],
  // Faults of the code.
  ...[
    "A regular expression may run only",
    "A run was cut",
    "The extractor gave no text",
    "The lookup kernel was used",
  ],
];

/** Entries for what the source puts together from a list, with the pieces that stand in it. */
const JOINED = {
  "{}, {}": [],
  "{} but {}": [" but "],
  "{} or {}": [" or "],
  "{} and {}": [" and "],
  "from {} up to {}": [],
  descending: ["$1, descending"],
};

/** Worded by Node, V8 and libraries. test/protocol/locale.test.mjs provokes them. */
const FOREIGN_SECTIONS = ["external", "system"];
const VERBATIM_SAMPLES = { number: "12", code: "EIO", quoted: '"0"' };
const PLACEHOLDER = /\{(\d)(?::(\w+))?\}/g;
const SOURCE_PLACEHOLDER = new RegExp(`[${VALUE}${NESTED}]`, "g");

const entries = Object.entries(sections).flatMap(([section, translations]) =>
  Object.entries(translations).map(([english, chinese]) => ({
    section,
    english,
    chinese,
    shape: english.replace(PLACEHOLDER, "{}"),
    kinds: Array.from(english.matchAll(PLACEHOLDER), (match) => match[2]),
  })),
);
const texts = [
  ...findSourceTexts().filter(({ file }) => !FILES_WITHOUT_MESSAGES.test(file)),
  ...FILTER_FIELDS.map((text) => ({ file: "server/query/filters.ts", text, isMessage: true })),
].map((found) => ({ ...found, shape: found.text.replace(SOURCE_PLACEHOLDER, "{}") }));
const catalogue = new Catalogue(sections);

describe("the catalogue and the source", () => {
  const isInternal = (shape) => INTERNAL.some((start) => shape.startsWith(start));
  const messages = texts.filter(({ isMessage, shape }) => isMessage && !isInternal(shape));

  test("every message has a translation", () => {
    const known = new Set([...entries.map(({ shape }) => shape), ...Object.values(JOINED).flat()]);
    const missing = messages.filter(({ shape }) => !known.has(shape));
    expect([...new Set(missing.map(({ file, shape }) => `${file}: ${shape}`))]).toEqual([]);
  });

  test("no entry is unused, and nothing is called internal that is gone or translated", () => {
    const used = new Set([...texts.map(({ shape }) => shape), ...Object.keys(JOINED), "{}"]);
    const own = entries.filter(({ section }) => !FOREIGN_SECTIONS.includes(section));
    expect(own.filter(({ shape }) => !used.has(shape)).map(({ english }) => english)).toEqual([]);
    expect(INTERNAL.filter((start) => !texts.some(({ shape }) => shape.startsWith(start)))).toEqual([]);
    expect(own.filter(({ shape }) => isInternal(shape)).map(({ english }) => english)).toEqual([]);
  });

  test("a placeholder that holds a message names a section", () => {
    const untranslated = messages.filter(({ text, shape }) => {
      const marks = text.match(SOURCE_PLACEHOLDER) ?? [];
      const leavesOne = ({ kinds }) => marks.some((mark, at) => mark === NESTED && !sections[kinds[at]]);
      const alike = entries.filter((entry) => entry.shape === shape);
      return alike.length > 0 && alike.every(leavesOne);
    });
    expect(untranslated.map(({ file, shape }) => `${file}: ${shape}`)).toEqual([]);
  });

  test("a whole sentence is in the section where messages are looked up", () => {
    const sentences = entries.filter(
      ({ english, section }) => english.endsWith(".") && section !== "external",
    );
    expect(sentences.filter(({ section }) => section !== "message")).toEqual([]);
  });

  test("the system's errors are worded as Node words them", () => {
    const descriptions = Array.from(getSystemErrorMap().values(), ([, description]) => description);
    expect(Object.keys(sections.system).filter((english) => !descriptions.includes(english))).toEqual([]);
  });
});

describe("each entry", () => {
  const indexesIn = (text) => Array.from(text.matchAll(PLACEHOLDER), (match) => Number(match[1]));

  test("numbers its placeholders in order, and its translation has each once", () => {
    for (const { english, chinese, kinds } of entries) {
      expect(indexesIn(english), english).toEqual([...kinds.keys()]);
      expect(indexesIn(chinese).sort(), english).toEqual([...kinds.keys()]);
      expect(chinese, english).not.toMatch(/\{\d:/);
      const hasWords = /[a-z]{2}/i.test(english.replace(PLACEHOLDER, "").replace(/xun\.\w+/g, ""));
      if (hasWords) expect(chinese, english).toMatch(/[\p{sc=Han}≤≥]/u);
    }
  });

  test("is in a section that is reached, and names only kinds that exist", () => {
    const kinds = new Set(entries.flatMap((entry) => entry.kinds).filter(Boolean));
    const known = [...Object.keys(sections), ...Object.keys(VERBATIM_SAMPLES), "short"];
    expect([...kinds, "score", "clause"].sort()).toEqual(known.sort());
  });

  /** An entry filled in, in both languages, with `userText` as its first free text. */
  function fillIn({ english, chinese, kinds }, userText) {
    const values = kinds.map((kind, at) => {
      if (sections[kind])
        return fillIn(entries.find(({ section }) => section === kind && kind !== "message") ?? binary, "x");
      const text = VERBATIM_SAMPLES[kind] ?? (at === kinds.indexOf(undefined) ? userText : "x");
      return [text, text];
    });
    return [english, chinese].map((text, side) => text.replace(PLACEHOLDER, (_, at) => values[at][side]));
  }
  const binary = entries.find(({ english }) => english === "binary");

  test("is found again, with a user's text untouched even if that is a message or a placeholder", () => {
    const messages = entries.filter(({ section }) => section === "message");
    // Either template can make "It is searched by the link x. is not open in an editor."
    const isAmbiguous = (outer, inner) => outer.english.startsWith("{0}") && /\{\d\}\.$/.test(inner.english);
    const wrong = [];
    for (const entry of entries) {
      const lookalikes = messages
        .filter((inner) => !isAmbiguous(entry, inner))
        .map((inner) => fillIn(inner, "x")[0]);
      const ownWords = entry.english.replace(PLACEHOLDER, "x");
      const userTexts = ["a.txt", "{0} {1} $& $1", "two\nlines", ownWords, ...lookalikes];
      for (const userText of entry.kinds.includes(undefined) ? userTexts : [""]) {
        const [english, chinese] = fillIn(entry, userText);
        if (catalogue.translate(english, entry.section) !== chinese) wrong.push(english);
      }
    }
    expect(wrong).toEqual([]);
  });
});

describe("matching", () => {
  test("keeps an unknown cause in English inside a known message, and knows no other text", () => {
    expect(catalogue.translate("It is skipped: unreadable: a new fault.", "message")).toBe(
      "已跳过：无法读取：a new fault。",
    );
    expect(catalogue.translate("Something new went wrong.", "message")).toBeUndefined();
  });

  test("translates the cause inside a refusal", () => {
    const damage = ", and it may be damaged, as its old content could not be put back";
    expect(catalogue.translate(`the system reports “i/o error”${damage}`, "refusal")).toBe(
      "系统报错：读写出错，且未能恢复原有内容，文件可能已损坏",
    );
    expect(catalogue.translate(`the disk is full${damage}; a copy of that is in /a`, "refusal")).toBe(
      "磁盘已满，且未能恢复原有内容，文件可能已损坏；原有内容已备份到 /a",
    );
  });

  test("translates around a long text", () => {
    const path = "a: b. c, ".repeat(100_000);
    expect(catalogue.translate(`It lies in ${path}. The link is broken.`, "message")).toBe(
      `它位于 ${path} 中。该链接已失效。`,
    );
  });

  // Quadratic work on a megabyte would outlast the test's time limit many times over.
  test.each(["It lies in a. ", "a:b is not ", " must be one of x (got ", ", line 1", "unreadable: "])(
    "ends on a megabyte of %j, and loses none of it",
    (piece) => {
      const text = `${piece.repeat(1e6 / piece.length)}.`;
      expect((catalogue.translate(text, "message") ?? text).length).toBeGreaterThan(text.length - 200);
    },
  );
});
