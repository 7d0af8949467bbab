import { toInnerPath } from "./extraction/detection";
import { LANGUAGE_TABLE } from "./language-table";

const LANGUAGES = Object.entries(LANGUAGE_TABLE).flatMap(([id, all]) => all.map((info) => ({ ...info, id })));

/** Lower-cases the keys. If two rows have the same key, the earlier one wins. */
function buildLookup(rows: (readonly [key: string, id: string])[]): Map<string, string> {
  return new Map(rows.toReversed().map(([key, id]) => [key.toLowerCase(), id]));
}

const BY_NAME = new Map(
  LANGUAGES.toReversed().flatMap(({ id, filenames = [] }) => filenames.map((name) => [name, id])),
);

const BY_EXTENSION = buildLookup([
  ...LANGUAGES.flatMap(({ id, extensions = [] }) =>
    extensions.slice(0, 1).map((ext) => [ext.slice(1), id] as const),
  ),
  ...LANGUAGES.flatMap(({ id, extensions = [] }) => extensions.map((ext) => [ext.slice(1), id] as const)),
]);

/** For files such as Dockerfile.dev, whose stem identifies the language better than their extension. */
const BY_STEM = new Map([
  ["Dockerfile", "dockerfile"],
  ["Makefile", "makefile"],
  ["Kconfig", "kconfig"],
  [".env", "dotenv"],
]);

export const LANGUAGE_IDS: readonly string[] = Object.keys(LANGUAGE_TABLE);

let byAlias: Map<string, string> | undefined;

function getAliases(): Map<string, string> {
  return (byAlias ??= buildLookup([
    ...LANGUAGE_IDS.map((id) => [id, id] as const),
    ["typescriptreact", "typescript"],
    ["javascriptreact", "javascript"],
    ...LANGUAGES.flatMap(({ id, name, aliases = [] }) =>
      [name, ...aliases].map((alias) => [alias, id] as const),
    ),
    ...BY_EXTENSION,
  ]));
}

/** The id of a file's language, from its name alone; "plaintext" if the name is not recognised. */
export function detectLanguage(path: string): string {
  const name = toInnerPath(path.slice(path.lastIndexOf("/") + 1));
  const dot = name.lastIndexOf(".");
  const known = BY_NAME.get(name);
  if (known !== undefined || dot < 0) return known ?? "plaintext";
  return (
    BY_STEM.get(name.slice(0, dot)) ?? BY_EXTENSION.get(name.slice(dot + 1).toLowerCase()) ?? "plaintext"
  );
}

/** The id that a language's id, name, alias or extension stands for. */
export function findLanguageByName(name: string): string | undefined {
  return getAliases().get(name.toLowerCase());
}

export function isLanguageNamePrefix(text: string): boolean {
  const start = text.toLowerCase();
  return [...getAliases().keys()].some((alias) => alias.startsWith(start));
}
