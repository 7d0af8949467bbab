import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createDisk, diskAt, track } from "./tracking.mjs";

const GIT_ENV = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: "1" };
const git = (cwd, ...args) => execFileSync("git", args, { cwd, env: GIT_ENV, stdio: "pipe" });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const isRuleFile = (path) => /\.(git)?ignore$/.test(path);

// `searched` and `left` are files to create; the sink must get the first and none of the second.
const CASES = [
  {
    name: "nested files and negation, outside a repository",
    rules: { ".gitignore": "out/\n*.log\n!keep.log", "sub/.gitignore": "/b.txt" },
    searched: ["keep.log", ".env.sample", "b.txt", "sub/out", "A.LOG"],
    left: ["out/a.txt", "x.log", "sub/b.txt", "sub/.git/HEAD"],
  },
  {
    name: "a deeper file takes a folder back in",
    rules: { ".gitignore": "build\n*.o", "a/.gitignore": "!build" },
    searched: ["a/build/x"],
    left: ["build/x", "a/build/x.o"],
  },
  {
    name: ".ignore outranks every .gitignore",
    rules: { ".ignore": "!*.log\nsecret", "d/.gitignore": "*.log\n!secret" },
    searched: ["d/a.log"],
    left: ["d/secret"],
  },
  {
    name: "files as Windows saves them",
    rules: {
      "a/.gitignore": "\ufeffx\r\n文档\r\n",
      "b/.gitignore": utf16("x\r\n文档\r\n"),
      "c/.ignore": utf16("x\r\n文档\r\n").swap16(),
    },
    searched: ["a/y", "b/y", "c/y"],
    left: ["a/x", "a/文档", "b/x", "b/文档", "c/x", "c/文档"],
  },
  {
    name: "parents count up to the repository's root",
    rules: { "../.git/info/exclude": "a", "../.gitignore": "/root/b\n/c" },
    searched: ["c", "d/b"],
    left: ["a", "b"],
  },
  { name: "parents do not count outside a repository", rules: { "../.gitignore": "a" }, searched: ["a"] },
  {
    name: "a folder that its repository ignores is searched when it is opened",
    rules: { "../.git/HEAD": "", "../.gitignore": "root/\n*.o" },
    searched: ["d/a"],
    left: ["d/a.o"],
  },
  {
    name: "a nested repository has its own rules",
    rules: { ".gitignore": "a", ".ignore": "c", "n/.git/info/exclude": "b" },
    searched: ["n/a", "b"],
    left: ["a", "n/b", "n/c"],
  },
  {
    name: "ignore files can be turned off, but .git stays out",
    rules: { ".gitignore": "a", ".ignore": "b", ".git/info/exclude": "c" },
    settings: { useIgnoreFiles: false },
    searched: ["a", "b", "c"],
  },
  {
    name: "exclude globs start at the folder, as in VS Code",
    settings: {
      exclude: ["*.log", "**/node_modules", "dist/**", "./tmp/", "/top", "**/*.{o,a}", "win\\x", ""],
    },
    searched: ["d/a.log", "node_modules.txt", "d/dist/a", "d/top"],
    left: [".a.log", "node_modules/a", ".d/node_modules/e/a", "dist/e/a", "tmp/a", "top", "d/x.a", "win/x"],
  },
  {
    name: "exclude globs have no syntax beyond VS Code's",
    settings: { exclude: ["app/(auth)", "!keep", "c++/*", "a|b", "v[!0-4]", "**/$x^"] },
    searched: ["app/auth/a", "keep", "c/a", "a", "v1"],
    left: ["app/(auth)/a", "!keep", "c++/a", "a|b", "v5", "d/$x^"],
  },
];

describe("rules", () => {
  it.each(CASES)("$name", async ({ rules, settings, searched, left = [] }) => {
    const disk = createDisk({
      ...rules,
      ...Object.fromEntries([...searched, ...left].map((path) => [path, "x"])),
    });
    const { tracker, paths } = await track(disk, { watch: false, settings });
    expect(paths().filter((path) => !isRuleFile(path))).toEqual(searched.toSorted());
    expect([...searched, ...left].filter((path) => tracker.explain(path) !== undefined)).toEqual(left);
    expect(tracker.skipped.size).toBe(0);
  });

  it("take an absolute exclude glob", async () => {
    const disk = createDisk({ "a/x": "", "b/x": "" });
    expect((await track(disk, { watch: false, settings: { exclude: [disk.at("a/**")] } })).paths()).toEqual([
      "b/x",
    ]);
  });

  it("go on without a glob that cannot be used, and say so once", async () => {
    const exclude = [`${"*a".repeat(20)}`, "b"];
    const { tracker, paths, warnings } = await track(createDisk({ a: "", b: "" }), {
      watch: false,
      settings: { exclude },
    });
    await tracker.rescan();
    expect([paths(), warnings]).toEqual([["a"], [expect.stringContaining(exclude[0])]]);
  });

  it("of a worktree include the main checkout's info/exclude, also as it changes", async () => {
    const main = createDisk();
    git(main.root, "init");
    git(
      main.root,
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.com",
      "commit",
      "--allow-empty",
      "-m.",
    );
    git(main.root, "worktree", "add", "../tree");
    const tree = diskAt(fs.realpathSync(main.at("../tree")));
    for (const name of ["a", "b"]) tree.write(name, "x");
    main.write(".git/info/exclude", "a");
    const { holds } = await track(tree);
    await holds({ b: "x" });
    main.write(".git/info/exclude", "b");
    await holds({ a: "x" });
  });

  it("are named with their file and line, also for a path that does not exist yet", async () => {
    const disk = createDisk({ ".git/info/exclude": "*.tmp", "d/.gitignore": "# note\n\n输出/\n", "d/a": "" });
    const { tracker } = await track(disk, { watch: false, settings: { exclude: ["**/*.map"] } });
    expect(tracker.explain("d/输出/x")).toBe(
      'It lies in d/输出. Ignored by "输出/" in d/.gitignore, line 3.',
    );
    expect(tracker.explain("new/x.tmp")).toBe('Ignored by "*.tmp" in .git/info/exclude, line 1.');
    expect(tracker.explain("x.map")).toMatch(/^Excluded by "\*\*\/\*\.map"/);
    expect(tracker.explain("new/x")).toBeUndefined();
  });

  it("agree with git check-ignore", async () => {
    const folders = ["a", "b", "A", "a.c", "文"];
    const leaves = ["x", "ab", "x.c", "X.C", ".x", "x y", "x ", "#x", "!x", "[a]", "*", "字", "é"];
    const folder = fc.array(fc.constantFrom(...folders), { maxLength: 3 });
    const inFolder = (name) => fc.tuple(folder, name).map(([names, last]) => [...names, last].join("/"));
    // No "a**": git 2.39 lets it cross folders, against its own manual.
    const wildcards = ["*", "**", "?", "??", "???", "*.c", "a*", "*b", "[a-x]", "[!a]*", "[[:upper:]]*", "["];
    const escapes = ["\\#x", "\\!x", "x\\ ", "\\*", "\\[a\\]", "x\\"];
    const part = fc.constantFrom(...folders, ...folders, ...leaves, ...wildcards, ...wildcards, ...escapes);
    const rule = fc
      .tuple(
        fc.constantFrom("", "", "!"),
        fc.constantFrom("", "", "/", "**/"),
        fc.array(part, { minLength: 1, maxLength: 2 }),
        fc.constantFrom("", "", "", "/", "/**", "/*", " ", "\r"),
      )
      .map(([not, start, parts, end]) => not + start + parts.join("/") + end);
    const text = fc.array(rule, { minLength: 1, maxLength: 6 }).map((rules) => `${rules.join("\n")}\n`);
    const files = fc.uniqueArray(inFolder(fc.constantFrom(...leaves)), { minLength: 40, maxLength: 40 });
    const nested = fc.dictionary(inFolder(fc.constant(".gitignore")), text, { minKeys: 4, maxKeys: 8 });
    const totals = { ignored: 0, kept: 0 };

    const agrees = async (names, ruleFiles, top, exclude) => {
      const contents = {
        ...Object.fromEntries(names.map((name) => [name, ""])),
        ".gitignore": top,
        ...ruleFiles,
      };
      const disk = createDisk(contents);
      git(disk.root, "init", "--template=");
      disk.write(".git/info/exclude", exclude);
      const all = Object.keys(contents);
      const options = { cwd: disk.root, env: GIT_ENV, input: all.join("\0"), encoding: "utf8" };
      const answer = spawnSync("git", ["check-ignore", "--stdin", "-z"], options);
      expect(answer.stderr).toBe("");
      const ignored = new Set(answer.stdout.split("\0"));
      const kept = all.filter((name) => !ignored.has(name)).sort();
      const { tracker, paths } = await track(disk, { watch: false });
      expect(paths()).toEqual(kept);
      expect(all.filter((name) => tracker.explain(name) === undefined).sort()).toEqual(kept);
      totals.kept += kept.length;
      totals.ignored += all.length - kept.length;
    };
    await fc.assert(fc.asyncProperty(files, nested, text, text, agrees), { seed: 11, numRuns: 100 });
    expect(Math.min(totals.ignored, totals.kept)).toBeGreaterThan(500);
  });
});
