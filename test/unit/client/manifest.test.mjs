import fs from "node:fs";
import { expect, test } from "vitest";
import manifest from "../../../package.json";
import english from "../../../package.nls.json";

const { commands, configuration, keybindings, menus, views } = manifest.contributes;
const settings = Object.assign({}, ...configuration.map(({ properties }) => properties));
const declared = commands.map(({ command }) => command);
const hidden = menus.commandPalette.map(({ command }) => command);
const page = (name) => fs.readFileSync(new URL(`../../../docs/${name}`, import.meta.url), "utf8");

const PUBLIC_COMMANDS = `search focusQuery searchSelection searchInFolder findSimilar nextHit previousHit narrow sort
  group replace replaceAll undoReplace openAsDocument copyAll clearResults toggleCaseSensitive toggleWholeWord toggleRegex toggleLiteral
  matchPlainly searchEverywhere saveSearch runSavedSearch deleteSavedSearch clearHistory reindex optimize clearIndex
  showStatus showFigures showSkipped showDoubtful why showLog restart showSyntax openSettings signIn signOut`;

const EDITOR_COMMANDS = [
  "_setContext",
  "xun.results.focus",
  "workbench.action.closeActiveEditor",
  "workbench.action.closeQuickOpen",
];

test("the public commands and views keep their ids", () => {
  const shown = declared.filter((command) => !hidden.includes(command));
  expect(shown).toEqual(PUBLIC_COMMANDS.split(/\s+/).map((name) => `xun.${name}`));
  expect(views.xun.map(({ id, type }) => [id, type])).toEqual([
    ["xun.query", "webview"],
    ["xun.results", undefined],
  ]);
});

test("keys, menus and links name only declared commands", () => {
  const linked = JSON.stringify(english).match(/(?<=command:)xun\.[\w.]+/g);
  const steps = keybindings.flatMap((binding) => binding.args?.commands ?? [binding]);
  const bound = [...steps, ...Object.values(menus).flat()]
    .filter((step) => !step.submenu)
    .map((step) => step.command ?? step)
    .filter((command) => !EDITOR_COMMANDS.includes(command) && !command.startsWith("list."));
  expect([...linked, ...bound].filter((command) => !declared.includes(command))).toEqual([]);
});

test("every printable ASCII character can be held, by a key of its own", () => {
  const holders = keybindings.filter(({ key, when }) => when?.includes("xun.holdsKeys") && key !== "escape");
  const printable = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at));
  const held = holders.map(({ args }) => args.commands[1].args.key);
  expect(held.toSorted()).toEqual([...printable, "Backspace", "Enter"].sort());
  expect(holders).toMatchObject(
    held.map((key) => ({
      when: "(xun.holdsKeys || xun.claimsKeys) && !inQuickOpen",
      args: {
        commands: [
          { command: "_setContext", args: ["xun.holdsKeys", true] },
          { command: "xun.typeAhead", args: { key } },
        ],
      },
    })),
  );
  expect(new Set(holders.map(({ key }) => key)).size).toBe(holders.length);
});

test("both bindings of the palette's key leave it to VS Code in the same places", () => {
  const [plain, holding, ...others] = keybindings.filter(({ key }) => key === "ctrl+alt+f");
  expect(plain.when).toContain("!(listFocus && listSupportsFind) && !inDebugRepl");
  expect([holding.when, others]).toEqual([`!inQuickOpen && (${plain.when})`, []]);
});

test("a workspace cannot set where queries go or files are written", () => {
  const guarded = Object.keys(settings).filter((name) => /^xun\.(cluster\.|indexDir)/.test(name));
  expect(guarded.map((name) => settings[name].scope)).toEqual(Array(6).fill("machine"));
});

test("the manual names every setting and public command", () => {
  const missingFrom = (text, names) => names.filter((name) => !text.includes(`\`${name}\``));
  expect(missingFrom(page("settings.md"), Object.keys(settings))).toEqual([]);
  expect(
    missingFrom(
      page("using.md"),
      declared.filter((command) => !hidden.includes(command)),
    ),
  ).toEqual([]);
});
