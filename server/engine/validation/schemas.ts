// The building blocks of the schemas. Each message finishes a sentence that starts with the field's name.
import * as v from "valibot";
import { InputError } from "../../platform/errors";

/** No schema looks deeper than this: folders, a folder, its encodings, a name. */
const SCHEMA_DEPTH = 4;
const MAX_SHOWN_LENGTH = 60;

export const text = v.string("must be a string");
export const texts = v.array(text, "must be a list of strings");
export const flag = v.boolean("must be true or false");
export const nonNegative = v.custom<number>(
  (value) => typeof value === "number" && Number.isFinite(value) && value >= 0,
  "must be a number of 0 or more",
);
export const uri = v.pipe(text, v.regex(/^[a-z][a-z\d+.-]+:/i, "must be a URI, such as file:///src/a.txt"));

export function integer(min: number, max = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to the limit of ${max}`;
  const message = `must be a whole number ${range}`;
  return v.pipe(
    v.number(message),
    v.check((value) => Number.isInteger(value) && value >= min && value <= max, message),
  );
}

export function positive(max: number): v.GenericSchema<number> {
  const message = `must be a number above 0, up to the limit of ${max}`;
  return v.pipe(
    v.number(message),
    v.check((value) => value > 0 && value <= max, message),
  );
}

export function listOf<T>(item: v.GenericSchema<unknown, T>, max: number): v.GenericSchema<unknown, T[]> {
  return v.pipe(
    v.array(item, "must be a list"),
    v.maxLength(max, `is too long: the limit is ${max} entries`),
  );
}

export function oneOf<const T extends readonly string[]>(values: T): v.GenericSchema<T[number]> {
  return v.picklist(values, `must be one of ${values.join(", ")}`);
}

// Lua and PHP cannot tell an empty object from an empty list, so that one list passes.
const anyObject = v.custom<unknown>(
  (value) => typeof value === "object" && value !== null && !(Array.isArray(value) && value.length > 0),
  "must be an object",
);

/** Unknown fields are dropped, so that a newer client works with an older server. */
export function fields<const T extends v.ObjectEntries>(
  entries: T,
): v.GenericSchema<unknown, v.InferOutput<v.ObjectSchema<T, undefined>>> {
  return v.pipe(anyObject, v.object(entries, "is missing"));
}

export function optionalFields<const T extends v.ObjectEntries>(
  entries: T,
): v.GenericSchema<unknown, Partial<v.InferOutput<v.ObjectSchema<T, undefined>>>> {
  const optional = Object.entries(entries).map(([key, schema]) => [key, v.optional(schema)] as const);
  return fields(Object.fromEntries(optional)) as ReturnType<typeof optionalFields<T>>;
}

export function mapOf<T>(value: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, Record<string, T>> {
  return v.pipe(anyObject, v.record(v.string(), value));
}

/** A copy in which whatever is null is absent. */
export function withoutNulls(value: unknown, depth = SCHEMA_DEPTH): unknown {
  if (typeof value !== "object" || value === null || depth === 0) return value;
  const kept = Object.entries(value)
    .filter(([, item]) => item !== null && item !== undefined)
    .map(([key, item]) => [key, withoutNulls(item, depth - 1)] as const);
  return Array.isArray(value) ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}

/** Says what is wrong with which field. `root` is the name of the whole value. */
export function describeIssue(issue: v.BaseIssue<unknown>, root: string): string {
  const keys = (issue.path ?? []).map(({ key }) => String(key));
  const steps = keys.map((key) => (/^[a-z]\w*$/i.test(key) ? `.${key}` : `[${truncate(key)}]`));
  // A value that may hold a secret is never repeated.
  const secret = keys.some((key) => ["credentials", "password", "apiKey", "cluster"].includes(key));
  const got = issue.input === undefined || secret ? "" : ` (got ${truncate(JSON.stringify(issue.input))})`;
  const field = (root + steps.join("")).replace(/^\./, "");
  return `${field} ${issue.message}${got}`;
}

function truncate(value: string): string {
  return value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH).toWellFormed()}…` : value;
}

export function validate<T>(schema: v.GenericSchema<unknown, T>, value: unknown, root = "params"): T {
  const result = v.safeParse(schema, withoutNulls(value ?? {}), { abortEarly: true });
  if (!result.success) throw new InputError(`${describeIssue(result.issues[0], root)}.`);
  return result.output;
}
