import * as v from "valibot";
import { LIMITS } from "../../../shared/limits";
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
} from "./fields";

const DAY_SECONDS = 86_400;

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

const typedPath = v.pipe(text, v.transform(expandHome));

const folderSettings = {
  useIgnoreFiles: flag,
  useGlobalIgnoreFiles: flag,
  followSymlinks: flag,
  confineLinks: flag,
  indexCloudFiles: flag,
  exclude: texts,
  maxFileSizeMB: positive(LIMITS.fileSizeMB),
  encodings: mapOf(encodingName(false)),
  preferredEncoding: encodingName(true),
  watch: oneOf(["events", "poll"]),
  pollSeconds: positive(DAY_SECONDS),
};

/** The rule for each setting, for the command line to check its flags by. */
export const SETTING_SCHEMAS = {
  ...folderSettings,
  userWords: texts,
  dictionaryFile: typedPath,
  foldHanVariants: flag,
  previewLength: integer(1, LIMITS.previewLength),
  previewKeepsLineStart: flag,
  cluster: optionalFields({
    url: text,
    index: text,
    caFile: typedPath,
    timeoutSeconds: positive(DAY_SECONDS),
    repos: mapOf(typedPath),
  }),
  folders: mapOf(optionalFields(folderSettings)),
} satisfies Record<keyof Settings, v.GenericSchema>;

const schema: v.GenericSchema<unknown, PartialSettings> = optionalFields(SETTING_SCHEMAS);

/** Complete settings from whatever a client sent. A value that is wrong is left out, and told of in `problems`. */
export function readSettings(value: unknown): { settings: Settings; problems: string[] } {
  const given = withoutNulls(value ?? {});
  const result = v.safeParse(schema, given);
  const issues = result.issues ?? [];
  const problems = issues.map((issue) => `The setting ${describeIssue(issue, "xun")}, so it is ignored.`);
  const valid = result.success ? result.output : v.parse(schema, withoutFaults(given, issues));
  const cluster = { ...DEFAULT_SETTINGS.cluster, ...valid.cluster };
  return { settings: { ...DEFAULT_SETTINGS, ...valid, cluster }, problems };
}

function withoutFaults(given: unknown, issues: v.BaseIssue<unknown>[]): unknown {
  for (const issue of issues) {
    const step = issue.path?.at(-1);
    if (!step) return {};
    (step.input as Record<string, unknown>)[String(step.key)] = null;
  }
  return withoutNulls(given);
}
