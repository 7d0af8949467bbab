// The flags that decide which hits are printed, and in what form.
import { type Command, Option } from "commander";
import type { PageParams } from "../../shared/search";
import { PAGE_SCHEMAS } from "../engine/validation/params";
import { integer } from "../engine/validation/schemas";
import { numberParser } from "./flag-values";

/** Inline elements only: inside `script` or `style`, a file's text would stop being text. */
const HTML_TAGS = ["mark", "b", "strong", "em", "i", "u", "ins", "code", "span"];
const FORMATS = ["json", "filesWithMatches", "count", "vimgrep", "html"];

export interface OutputFlags extends PageParams {
  json?: boolean;
  filesWithMatches?: boolean;
  null?: boolean;
  count?: boolean;
  vimgrep?: boolean;
  html?: boolean;
  htmlTag: string;
  htmlClass?: string;
  color: "auto" | "always" | "ansi" | "never";
  // Only `search` has the rest.
  explain?: boolean;
  facets?: boolean;
  afterContext?: number;
  beforeContext?: number;
  maxCount?: number;
  onlyMatching?: boolean;
  lineNumber?: boolean;
  withFilename?: boolean;
  heading?: boolean;
}

export function addOutputOptions(command: Command): void {
  command
    .optionsGroup("Output:")
    .option("--limit <N>", "files to print (default: 20)", numberParser(PAGE_SCHEMAS.limit))
    .option("--offset <N>", "files to pass over first", numberParser(PAGE_SCHEMAS.offset))
    .option("--max-lines <N>", "matching lines per file (default: 5)", numberParser(PAGE_SCHEMAS.maxLines))
    .option(
      "-C, --context <N>",
      "lines before and after each matching line",
      numberParser(PAGE_SCHEMAS.context),
    )
    .addOption(format("--json", "print one SearchResult"))
    .addOption(format("-l, --files-with-matches", "print the path of every exact hit"))
    .addOption(format("-c, --count", "print PATH:LINES for every exact hit"))
    .addOption(format("--vimgrep", "print PATH:LINE:COLUMN:TEXT for every exact match"))
    .addOption(format("--html", "print an HTML fragment"))
    .option("-0, --null", "with -l, end each path with a NUL byte")
    .addOption(
      new Option("--html-tag <TAG>", "the element around a match").choices(HTML_TAGS).default("mark"),
    )
    .option("--html-class <CLASS>", "that element's class")
    .addOption(
      new Option("--color <WHEN>", "when to use colour")
        .choices(["auto", "always", "ansi", "never"])
        .default("auto"),
    );
}

/** ripgrep's flags for a file's lines. */
export function addLineOptions(command: Command): void {
  const parseContext = numberParser(PAGE_SCHEMAS.context);
  command
    .optionsGroup("Lines:")
    .option("-A, --after-context <N>", "lines after each matching line", parseContext)
    .option("-B, --before-context <N>", "lines before each matching line", parseContext)
    .option(
      "-m, --max-count <N>",
      "print the first N matching lines of every exact hit",
      numberParser(integer(0)),
    )
    .addOption(
      new Option("-o, --only-matching", "print every exact match, each on a line of its own").conflicts([
        "json",
        "html",
        "explain",
        "facets",
      ]),
    )
    .option("-n, --line-number", "print line numbers; on a pipe, also every exact hit's lines, whole")
    .option("-N, --no-line-number", "print no line numbers")
    .option("-H, --with-filename", "print paths, also for a single file")
    .option("-I, --no-filename", "print no paths")
    .option("--heading", "print each path once, above its lines (default on a terminal)")
    .option("--no-heading", "print the path on each line")
    .on("option:no-filename", () => command.setOptionValue("withFilename", false));
}

function format(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.conflicts(FORMATS.filter((name) => name !== option.attributeName()));
}
