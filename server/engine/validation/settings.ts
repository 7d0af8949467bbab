import * as v from "valibot";
import { mapSettings, type ValueRule } from "../../../shared/setting-declarations";
import { DEFAULT_SETTINGS, type PartialSettings, type Settings } from "../../../shared/settings";
import { toEncodingId } from "../../documents/encoding/names";
import { expandHome } from "../../platform/paths";
import {
  describeIssue,
  flag,
  integer,
  mapOf,
  oneOf,
  optionalFields,
  positive,
  text,
  texts,
  withoutNulls,
} from "./schemas";

function encodingName(allowEmpty: boolean): v.GenericSchema<string> {
  return v.pipe(
    text,
    v.check(
      (name) => (allowEmpty && name === "") || toEncodingId(name) !== undefined,
      "must name a known encoding, such as gbk, big5, shiftjis or euckr",
    ),
    v.transform((name) => toEncodingId(name) ?? name),
  );
}

const userPath = v.pipe(text, v.transform(expandHome));

/** The schema of a setting's value. The command line checks its flags by it too. */
export function createSettingSchema(rule: ValueRule): v.GenericSchema {
  switch (rule.type) {
    case "boolean":
      return flag;
    case "integer":
      return integer(rule.min, rule.max);
    case "number":
      return positive(rule.max);
    case "string":
      return text;
    case "path":
      return userPath;
    case "encoding":
      return encodingName(true);
    case "choice":
      return oneOf(rule.choices);
    case "list":
      return texts;
    case "map":
      return mapOf(rule.values === "path" ? userPath : encodingName(false));
  }
}

const folderSchemas = mapSettings("folder", createSettingSchema);

const schema = optionalFields({
  ...folderSchemas,
  ...mapSettings("window", createSettingSchema),
  cluster: optionalFields(mapSettings("cluster", createSettingSchema)),
  folders: mapOf(optionalFields(folderSchemas)),
}) as v.GenericSchema<unknown, PartialSettings>;

/** Complete settings from whatever a client sent. A value that is wrong is left out, and described in `problems`. */
export function readSettings(value: unknown): { settings: Settings; problems: string[] } {
  const given = withoutNulls(value ?? {});
  const result = v.safeParse(schema, given);
  const issues = result.issues ?? [];
  const problems = issues.map((issue) => `The setting ${describeIssue(issue, "xun")}, so it is ignored.`);
  const valid = result.success ? result.output : v.parse(schema, dropInvalid(given, issues));
  const cluster = { ...DEFAULT_SETTINGS.cluster, ...valid.cluster };
  return { settings: { ...DEFAULT_SETTINGS, ...valid, cluster }, problems };
}

function dropInvalid(given: unknown, issues: v.BaseIssue<unknown>[]): unknown {
  for (const issue of issues) {
    const step = issue.path?.at(-1);
    if (!step) return {};
    (step.input as Record<string, unknown>)[String(step.key)] = null;
  }
  return withoutNulls(given);
}
