// The manual's tables of settings and of their flags. Each follows a line `<!-- generated: NAME -->` in its page.

const MARKED_TABLE = /^(<!-- generated: (.+) -->\n)\n(?:\|.*\n)*/gm;

/** `settings` are the declarations, each with its `name`; `english` is package.nls.json. */
export function withTables(page, settings, english) {
  return page.replace(MARKED_TABLE, (_, marker, name) => {
    const rows = name === "flags" ? listFlags(settings) : listSettings(name, settings, english);
    const [head, ...body] = rows.map(
      (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`,
    );
    return [marker, head, `|${"---|".repeat(rows[0].length)}`, ...body, ""].join("\n");
  });
}

/** `table` is a section, or "user" for the settings that a workspace cannot set. */
function listSettings(table, settings, english) {
  const rows = settings
    .filter(({ section, scope }) => section && (scope === "user" ? "user" : section) === table)
    .map((setting) => [
      `\`xun.${setting.name}\``,
      `\`${JSON.stringify(setting.default)}\``,
      describe(setting, english),
    ]);
  if (rows.length === 0) throw new Error(`No setting belongs in the table "${table}".`);
  return [["Setting", "Default", "Meaning"], ...rows];
}

function describe({ name, choices = [] }, english) {
  const lookUp = (key) => {
    if (!(key in english)) throw new Error(`package.nls.json has no "${key}".`);
    // These two kinds of link work only in the editor.
    return english[key]
      .replace(/`#([^#]+)#`/g, "`$1`")
      .replace(/\[([^\]]+)\]\(command:[^)]+\)/g, "**Xun: $1**");
  };
  const ofChoices = choices.map((choice) => `\`"${choice}"\`: ${lookUp(`setting.${name}.${choice}`)}`);
  return [lookUp(`setting.${name}`), ...ofChoices].join(" ");
}

function listFlags(settings) {
  const rows = settings
    .filter(({ flag }) => flag)
    .map((setting) => {
      const isRepeatable = setting.type === "list" || setting.type === "map";
      const syntax = setting.flag[0].replace(/[<>]/g, "");
      return [
        `\`${syntax}\``,
        `\`${setting.name}\`${isRepeatable ? "; repeatable" : ""}`,
        listCommands(setting),
      ];
    });
  return [["Flag", "Setting", "Commands"], ...rows];
}

function listCommands({ name, scope }) {
  if (name === "indexDir") return "all";
  if (name.startsWith("cluster.")) return "`search`, `push`, `migrate`";
  return scope === "folder" ? "all that index" : "`search`, `similar`";
}
