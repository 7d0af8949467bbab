import { InvalidArgumentError } from "commander";
import * as v from "valibot";

/** For a flag that may be repeated. */
export function appendValue(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Holds a flag's value to the rule of the setting or parameter that it stands for. */
export function checkFlagValue<T>(schema: v.GenericSchema<unknown, T>, value: unknown): T {
  const result = v.safeParse(schema, value);
  if (!result.success) throw new InvalidArgumentError(`It ${result.issues[0].message}.`);
  return result.output;
}

export function numberParser<T>(schema: v.GenericSchema<unknown, T>): (value: string) => T {
  // Number("") is 0.
  return (value) => checkFlagValue(schema, value.trim() === "" ? NaN : Number(value));
}
