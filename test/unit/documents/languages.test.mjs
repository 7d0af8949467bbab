import { expect, test } from "vitest";
import { LANGUAGE_IDS, findLanguageByName, detectLanguage } from "../../../server/documents/languages.ts";

test.each(
  Object.entries({
    c: ["a.c", "include/a.h"],
    cpp: ["a.cc", "a.HPP"],
    csharp: ["a.cs"],
    markdown: ["README.md", "a.mdx"],
    typescript: ["a.ts", "a.tsx", "a.d.mts"],
    rust: ["a.rs"],
    "objective-c": ["a.m"],
    perl: ["a.pl"],
    sql: ["a.sql"],
    html: ["a.htm", "a.xhtml"],
    restructuredtext: ["a.rst"],
    asciidoc: ["a.adoc"],
    assembly: ["head.S"],
    cmake: ["x/CMakeLists.txt"],
    makefile: ["Makefile", "Makefile.boot"],
    dockerfile: ["Dockerfile.dev"],
    shellscript: [".bashrc", "a.sh"],
    roff: ["ls.1"],
    plaintext: ["a.txt", "build", "a.unheard-of", "x.py/c", "constructor", "a.__proto__"],
  }),
)("%s is the language of %j", (id, paths) => {
  expect(paths.map(detectLanguage)).toEqual(paths.map(() => id));
});

test("a language goes by its id, name, aliases and extensions", () => {
  const names = {
    py: "python",
    JS: "javascript",
    "c++": "cpp",
    "C#": "csharp",
    golang: "go",
    bash: "shellscript",
  };
  expect(Object.keys(names).map(findLanguageByName)).toEqual(Object.values(names));
  expect(LANGUAGE_IDS.map(findLanguageByName)).toEqual(LANGUAGE_IDS);
  expect(findLanguageByName("klingon")).toBeUndefined();
});
