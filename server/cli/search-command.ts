// Declares `xun search`. Its flags are spelt as ripgrep's wherever ripgrep has the same.
import { type Command, Option } from "commander";
import { SORT_ORDERS } from "../../shared/search";
import { addClusterOptions } from "./cluster-commands";
import type { SearchFlags } from "./commands/search";
import { appendValue } from "./flag-values";
import { addLineOptions, addOutputOptions } from "./output-flags";
import { printableLines } from "./output/terminal";
import { addIndexingOptions, addTextOptions } from "./setting-flags";
import type { Invocation } from "./with-session";

const USAGE = `[options] <QUERY> [FOLDER...]
       xun search [options] <QUERY> <PATH>...
       xun search [options] -e <QUERY> [-e <QUERY>...] [PATH...]`;
const DASH_HINT = 'To search for text that starts with a dash, put -- before it: xun search -- "--force"\n';
const SYNTAX_HELP = `
Query syntax:
  a b, a OR b, a -b, "a b"  both, either, one without the other, a phrase
  conf*, recieve~           a wildcard, a word with a typo
  regex:a.+b, pinyin:sjk    a regular expression, Han by its reading
  def:Cart, def:Cart.add    where a name is defined
  in:code, -in:comment      terms only there, or not there; also in:string
  is:test, -is:generated    a class of files; also is:doc and is:vendored
  path:src/**, lang:go      filters; also name:, ext:, size: and modified:
  heading:a, same:line      in a heading, all terms on one line`;

export function addSearchCommand(program: Command, invocation: Invocation): void {
  const command = program
    .command("search")
    .description("bring the index up to date, then search; exits with 0 with hits, 1 without, 2 on an error")
    .usage(USAGE)
    .argument("[QUERY]", "put -- or -e before one that starts with a dash")
    .argument("[PATH...]", 'folders or files; default: ".", or with --url the cluster alone')
    .addHelpText("after", SYNTAX_HELP)
    .configureOutput({
      outputError(message, write) {
        const dashed = /^error: (unknown option|missing required argument)/.test(message);
        write(printableLines(message) + (dashed ? DASH_HINT : ""));
      },
    })
    .action(async () => {
      const { args } = command;
      const flags = command.opts<SearchFlags>();
      if (flags.typeList) {
        await invocation.terminal.print((await import("./file-types")).formatFileTypes(flags.typeAdd));
        return;
      }
      const [queries, paths] = flags.regexp ? [flags.regexp, args] : [args.slice(0, 1), args.slice(1)];
      if (queries.length === 0) command.error("error: missing required argument 'QUERY'");
      await (await import("./commands/search")).search(queries, paths, flags, invocation);
    });
  addMatchingOptions(command);
  addOutputOptions(command);
  addLineOptions(command);
  addIndexingOptions(command);
  addTextOptions(command);
  addClusterOptions(command);
}

function addMatchingOptions(command: Command): void {
  command
    .optionsGroup("Matching:")
    .option(
      "-e, --regexp <QUERY>",
      "a query, of which any may match; every argument is then a path",
      appendValue,
    )
    .option("-F, --fixed-strings", "give no character a special meaning")
    .addOption(new Option("--regex", "read QUERY as a regular expression").conflicts("fixedStrings"))
    .option("-s, --case-sensitive", "turn all folding off")
    .option("-i, --ignore-case", "fold case, width, accents and Han variants (default)")
    .option("-S, --smart-case", "as -s if QUERY looks for a capital, and otherwise as -i")
    .option("-w, --word-regexp", "match whole words only")
    .option("-g, --glob <GLOB>", "search only files that match, or with ! those that do not", appendValue)
    .option("-t, --type <TYPE>", "search only files of a type, such as py", appendValue)
    .option("-T, --type-not <TYPE>", "leave out the files of a type", appendValue)
    .option("--type-add <TYPE:GLOB>", "add files to a type, for this search", appendValue)
    .option("--type-list", "print the types and their globs, and do not search")
    .option("--no-related", "leave out files that match loosely")
    .addOption(new Option("--sort <ORDER>", "order of the files").choices(SORT_ORDERS))
    .option("--facets", "count the hits by language, folder, age and repository")
    .option("--explain", "show how the query was read, and the parts of each score");
  // The last of the three holds.
  for (const rule of ["case-sensitive", "ignore-case", "smart-case"] satisfies SearchFlags["caseRule"][])
    command.on(`option:${rule}`, () => command.setOptionValue("caseRule", rule));
}
