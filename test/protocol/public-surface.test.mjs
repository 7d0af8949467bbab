// Users and other programs rely on everything in public-surface.txt. A line may be added (run vitest with -u),
// but changing or removing one breaks somebody.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { EXIT } from "../../server/cli/output/terminal";
import { createProgram } from "../../server/cli/program";
import { FOLDER_SETTING_NAMES } from "../../shared/settings";
import { MANIFEST, PROJECT_ROOT } from "../support/binary.mjs";
import { readDoc } from "../support/docs.mjs";

const { contributes } = MANIFEST;
const SETTINGS = Object.assign({}, ...[contributes.configuration].flat().map((group) => group.properties));
const COMMANDS = createProgram({}).commands;
const visibleFlags = (command) => command.options.filter((option) => !option.hidden);

function declarationsIn(name) {
  const file = path.join(PROJECT_ROOT, "shared", `${name}.ts`);
  const source = ts.createSourceFile(file, fs.readFileSync(file, "utf8"), ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true });
  const text = (node) => printer.printNode(ts.EmitHint.Unspecified, node, source).replace(/\s+/g, " ");
  return source.statements.flatMap((node) => {
    if (ts.isTypeAliasDeclaration(node)) return [`${node.name.text} = ${text(node.type)}`];
    if (!ts.isInterfaceDeclaration(node)) return [];
    return [...(node.heritageClauses ?? []), ...node.members].map(
      (part) => `${node.name.text} ${text(part).trim()}`,
    );
  });
}

/** These two get their members from the settings' declarations, so only the type checker can list them. */
function derivedSettingTypes() {
  const file = path.join(PROJECT_ROOT, "shared/settings.ts");
  const { ModuleKind, ScriptTarget } = ts;
  const program = ts.createProgram([file], {
    strict: true,
    types: [],
    module: ModuleKind.Preserve,
    target: ScriptTarget.ES2023,
    lib: ["lib.es2023.d.ts"],
  });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return ["Settings", "ClusterSettings"].flatMap((name) =>
    checker
      .getDeclaredTypeOfSymbol(exported.find((symbol) => symbol.name === name))
      .getProperties()
      .map((member) => `${name} ${member.name}: ${checker.typeToString(checker.getTypeOfSymbol(member))};`),
  );
}

test("the public surface is the one on record", async () => {
  const groups = {
    package: [
      `name ${MANIFEST.name}`,
      `displayName ${MANIFEST.displayName}`,
      `bin ${Object.keys(MANIFEST.bin)}`,
    ],
    command: contributes.commands.map(({ command }) => command),
    view: Object.values(contributes.views).flatMap((views) => views.map(({ id }) => id)),
    tool: contributes.languageModelTools.map(({ name }) => name),
    setting: Object.entries(SETTINGS).map(
      ([name, { type, default: value }]) => `${name}: ${type} = ${JSON.stringify(value)}`,
    ),
    "folder setting": [...FOLDER_SETTING_NAMES],
    cli: COMMANDS.flatMap((command) =>
      [
        command.usage(),
        ...visibleFlags(command).map(({ flags, argChoices = [] }) => [flags, ...argChoices].join(" ")),
      ].map((line) => `${command.name()} ${line}`),
    ),
    exit: Object.entries(EXIT).map(([name, status]) => `${status} ${name}`),
    protocol: [
      ...["edits", "protocol", "search", "settings", "status"]
        .flatMap(declarationsIn)
        .filter((line) => !line.startsWith("Settings ")),
      ...derivedSettingTypes(),
    ],
  };
  const lines = Object.entries(groups).flatMap(([group, items]) =>
    items.sort().map((item) => `${group}: ${item}\n`),
  );
  await expect(lines.join("")).toMatchFileSnapshot("public-surface.txt");
});

test("the manual names every flag and every method", () => {
  const manual = readDoc("command-line.md");
  const flags = COMMANDS.filter((command) => !["push", "migrate"].includes(command.name())).flatMap(
    visibleFlags,
  );
  expect(flags.map(({ long }) => long).filter((flag) => !manual.includes(flag))).toEqual([]);
  const methods = declarationsIn("protocol")
    .join()
    .match(/xun\/\w+/g);
  expect(methods.filter((method) => !readDoc("protocol.md").includes(`\`${method}\``))).toEqual([]);
});
