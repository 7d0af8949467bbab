// The parts of package.json that follow from the settings' declarations.

const EDITOR_SCOPES = { folder: "resource", window: "window", user: "machine" };

/** `settings` are the declarations, each with its `name`. */
export function withSettings(manifest, settings) {
  const shown = settings.filter(({ section }) => section);
  const sections = [...new Set(shown.map(({ section }) => section))];
  const ordered = sections.flatMap((section) => shown.filter((setting) => setting.section === section));
  const updated = structuredClone(manifest);
  updated.contributes.configuration = sections.map((section) => ({
    id: `xun.${section}`,
    title: `%settings.${section}%`,
    properties: Object.fromEntries(
      ordered.flatMap((setting, index) =>
        setting.section === section ? [[`xun.${setting.name}`, toProperty(setting, index + 1)]] : [],
      ),
    ),
  }));
  updated.capabilities.untrustedWorkspaces.restrictedConfigurations = shown
    .filter(({ restricted }) => restricted)
    .map(({ name }) => `xun.${name}`)
    .sort();
  return updated;
}

function toProperty(setting, order) {
  const scope = EDITOR_SCOPES[setting.scope];
  return { order, scope, ...toJsonSchema(setting), markdownDescription: `%setting.${setting.name}%` };
}

function toJsonSchema({ name, type, default: fallback, min, max, choices }) {
  switch (type) {
    case "boolean":
      return { type, default: fallback };
    case "integer":
      return { type, default: fallback, minimum: min, maximum: max };
    case "number":
      return { type, default: fallback, exclusiveMinimum: 0, maximum: max };
    case "string":
    case "path":
    case "encoding":
      return { type: "string", default: fallback };
    case "choice": {
      const enumDescriptions = choices.map((choice) => `%setting.${name}.${choice}%`);
      return { type: "string", default: fallback, enum: choices, enumDescriptions };
    }
    case "list":
      return { type: "array", items: { type: "string" }, default: fallback };
    case "map":
      return { type: "object", additionalProperties: { type: "string" }, default: fallback };
    default:
      throw new Error(`The setting ${name} has the unknown type ${type}.`);
  }
}
