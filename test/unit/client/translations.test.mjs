import fs from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";

const at = (file) => new URL(`../../../${file}`, import.meta.url);
const read = (file) => fs.readFileSync(at(file), "utf8");
const [english, chinese, bundle] = [
  "package.nls.json",
  "package.nls.zh-cn.json",
  "l10n/bundle.l10n.zh-cn.json",
].map((file) => JSON.parse(read(file)));
const sortedKeys = (object) => Object.keys(object).sort();

function messagesIn(node) {
  const isCall = ts.isCallExpression(node) && node.expression.getText() === "l10n.t";
  // Anything but a literal cannot be looked up here, and so fails as a missing key.
  const own = isCall ? [ts.isStringLiteral(node.arguments[0]) ? node.arguments[0].text : node.getText()] : [];
  return [...own, ...node.getChildren().flatMap(messagesIn)];
}

test("the manifest's keys are in both languages, and none is unused", () => {
  const used = [...new Set(read("package.json").match(/(?<="%)[^"]+(?=%")/g))].sort();
  expect(sortedKeys(english)).toEqual(used);
  expect(sortedKeys(chinese)).toEqual(used);
});

test("every message in the code has a translation, and none is unused", () => {
  const messages = fs
    .readdirSync(at("client"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      messagesIn(ts.createSourceFile(file, read(`client/${file}`), ts.ScriptTarget.Latest, true)),
    );
  expect(sortedKeys(bundle)).toEqual([...new Set(messages)].sort());
});

test("a translation keeps its original's placeholders, links and setting names", () => {
  const parts = (text) => (text.match(/\{\d\}|\(command:[^)]+\)|`#[^#]+#`/g) ?? []).sort();
  const pairs = [
    ...Object.entries(bundle),
    ...sortedKeys(english).map((key) => [english[key], chinese[key]]),
  ];
  for (const [original, translation] of pairs) expect(parts(translation), original).toEqual(parts(original));
});

test("each help page is there in both languages", () => {
  const pages = [english, chinese].flatMap(Object.values).filter((text) => text.startsWith("media/help/"));
  expect(pages.sort()).toEqual(
    fs
      .readdirSync(at("media/help"))
      .map((file) => `media/help/${file}`)
      .sort(),
  );
});
