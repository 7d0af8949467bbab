import { isLanguageNamePrefix, findLanguageByName } from "../../documents/languages";
import { InputError } from "../../platform/errors";
import { compileGlob, isGlob } from "../globs";
import type { Filter, FilterField } from "../syntax";
import { interpretGlob } from "../typed-globs";
import { timeScale } from "./dates";
import { rangeOf } from "./ranges";
import { SIZE_SCALE } from "./sizes";

/** The filters, one of which a file must pass, that `field:value` stands for. Undefined while it is half typed. */
export function filtersOf(field: FilterField, value: string, now: number): Filter[] | undefined {
  switch (field) {
    case "path":
    case "name": {
      const filter = { field, pattern: value.replaceAll('\\"', '"'), isGlob: isGlob(value) };
      // A glob that cannot be used is refused here, whichever backend would have compiled it.
      const readings = field === "path" ? interpretGlob(filter.pattern) : [filter.pattern];
      if (filter.isGlob) for (const glob of readings) compileGlob(glob, false);
      return [filter];
    }
    case "repo":
      return [{ field, value: value.replace(/\\([\\"])/g, "$1").toLowerCase() }];
    case "ext":
      return listOf(field, value, (item) => item.replace(/^\*?[.。]?/, "").toLowerCase());
    case "lang":
      return listOf(field, value, languageIdOf);
    case "size":
    case "modified": {
      const range = rangeOf(field, value, field === "size" ? SIZE_SCALE : timeScale(now));
      return range && [{ field, ...range }];
    }
  }
}

function listOf(field: "ext" | "lang", list: string, read: (item: string) => string): Filter[] | undefined {
  const filters = list
    .replace(/^(?:\*?\.)?\{|\}$/g, "")
    .split(/[,，|]/)
    .map((item) => ({ field, value: read(item.trim()) }))
    .filter(({ value }) => value !== "");
  return filters.length > 0 ? filters : undefined;
}

/** Empty for the start of a language's name. */
function languageIdOf(name: string): string {
  const id = findLanguageByName(name);
  if (id !== undefined || isLanguageNamePrefix(name)) return id ?? "";
  throw new InputError(
    `lang:${name} is not a language that Xun knows. Filter by ext: instead, or put it in quotes to search for it.`,
  );
}
