import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { findGitDir } from "../../bench/ranking/git.mjs";
import { readSet } from "../../bench/ranking/passage-sets.mjs";
import { askQueries, prepareRepository } from "../../bench/ranking/repositories.mjs";
import { PROJECT_ROOT } from "../../support/binary.mjs";
import { serveFiles, tempFolder } from "../../support/fixtures.mjs";

function git(cwd, ...args) {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: path.join(cwd, "none"), GIT_CONFIG_NOSYSTEM: "1" };
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  execFileSync("git", [...author, ...args], { cwd, env, stdio: "pipe" });
}

/** Each commit is a subject and the files that it writes, or removes if their content is null. */
function createRepository(commits) {
  const checkout = tempFolder();
  git(checkout.root, "init");
  for (const [subject, files] of commits) {
    for (const [name, content] of Object.entries(files)) {
      if (content === null) checkout.remove(name);
      else checkout.write(name, content);
    }
    git(checkout.root, "add", "--all");
    git(checkout.root, "commit", "--message", subject);
  }
  return checkout;
}

/** Takes the definitions as given, so that the tests need no ctags. */
function prepare(root, definitions = []) {
  const folder = tempFolder();
  const findCode = (_, files) => ({ sources: files.filter((file) => file.endsWith(".py")), definitions });
  return { folder, ...prepareRepository(findGitDir(root), folder, findCode) };
}

const byText = (queries) => Object.fromEntries(queries.map(({ text, ...rest }) => [text, rest]));
const toLines = (records) => records.map((record) => JSON.stringify(record)).join("\n");

test("asks for the names that one file defines and several use", () => {
  const uses = "HTTPClient send_all add_item AddItem shared field len Vendored";
  const files = Object.fromEntries(["a", "b", "c", "d", "e"].map((name) => [`${name}.py`, uses]));
  const definitions = [
    ["HTTPClient", "a.py", 3, "type"],
    ["HTTPClient", "a.py", 4, "function"],
    ["send_all", "a.py", 8, "function"],
    ["send_all", "a.py", 9, "function"],
    ["add_item", "b.py", 0, "function"],
    ["AddItem", "c.py", 1, undefined],
    ["shared", "b.py", 2, "value"],
    ["shared", "c.py", 2, undefined],
    ["len", "d.py", 0, "function"],
    ["seldom_used", "d.py", 1, "function"],
    ["Vendored", "vendor/v.py", 0, "type"],
  ].map(([name, file, line, kind]) => ({ name, file, line, kind }));
  const { queries } = prepare(createRepository([["Start", files]]).root, definitions);
  expect(byText(queries.symbol)).toEqual({
    HTTPClient: { relevant: ["a.py"], line: 3 },
    send_all: { relevant: ["a.py"] },
    add_item: { relevant: ["b.py"], line: 0 },
  });
  expect(byText(queries.words)).toEqual({
    "http client": { relevant: ["a.py"] },
    "send all": { relevant: ["a.py"] },
  });
});

test("asks for the subjects of commits that changed a few source files", () => {
  const { root } = createRepository([
    ["Write all four parts", { "a.py": "1", "b.py": "1", "c.py": "1", "缓存.py": "1" }],
    ["fix(cart): keep totals OR fail (#12)", { "a.py": "2", "tests/test_a.py": "2", "notes.txt": "2" }],
    ["【core】修复缓存过期", { "缓存.py": "2" }],
    ["Fix a typo in the parser", { "b.py": "2" }],
    ["Speed up", { "b.py": "3" }],
    ["Try the other way", { "b.py": "4" }],
    ["Try the other way", { "c.py": "4" }],
    ["Add a short-lived module", { "gone.py": "1", "a.py": "3" }],
    ["Drop that module again", { "gone.py": null }],
  ]);
  expect(byText(prepare(root).queries.commit)).toEqual({
    "keep totals or fail": { relevant: ["a.py"] },
    修复缓存过期: { relevant: ["缓存.py"] },
  });
});

test("reads the last commit of a checkout or a bare repository, and asks for its unique headings", () => {
  const checkout = createRepository([
    [
      "Start",
      {
        "guide.md": "# Getting Started\n## Usage\n## 安装指南\n```sh\n# not a heading\n```\n## See also\n",
        "api.rst": "Error codes\r\n===========\r\n\r\nSee also\r\n--------\r\n",
        "CHANGELOG.md": "# First release\n",
        ".gitignore": "*.log\n",
        "logo.png": Buffer.from([1, 0, 2]),
      },
    ],
  ]);
  const bare = tempFolder();
  git(bare.root, "clone", "--bare", checkout.root, ".");
  checkout.write("guide.md", "# Not committed\n");
  for (const { root } of [checkout, bare]) {
    const { folder, queries } = prepare(root);
    expect(fs.readdirSync(folder.root).sort()).toEqual(["api.rst", "guide.md"]);
    expect(byText(queries.heading)).toEqual({
      "getting started": { relevant: ["guide.md"] },
      安装指南: { relevant: ["guide.md"] },
      "error codes": { relevant: ["api.rst"] },
    });
  }
});

test("scores the rank of the right file, and the line that the first hit opens on", async () => {
  const { server } = await serveFiles({ "a.txt": "one\nneedle\n", "b.txt": "one\nneedle\n" });
  const symbol = [
    { text: "needle", relevant: ["a.txt"], line: 1 },
    { text: "needle", relevant: ["a.txt"], line: 0 },
    { text: "needle", relevant: ["b.txt"], line: 1 },
    { text: "zzz", relevant: ["a.txt"] },
  ];
  const outcomes = await askQueries(server, { symbol });
  const values = (name) => outcomes.filter(({ measure }) => measure === name).map(({ value }) => value);
  expect(values("symbol")).toEqual([1, 1, 0.5, 0]);
  expect(values("enter")).toEqual([1, 0, 0]);
});

test("joins passages into documents of uneven length, whatever their order", () => {
  const passages = Array.from({ length: 76 }, (_, i) => ({ id: `p${i}`, text: `<${i}>` }));
  const queries = toLines(passages.map(({ id, text }) => ({ text, relevant: [id] })));
  const [joined, reversed] = [passages, passages.toReversed()].map((corpus) =>
    readSet(tempFolder({ "corpus.jsonl": toLines(corpus), "queries.jsonl": queries }).root, { join: true }),
  );
  expect(reversed).toEqual(joined);
  expect(joined.passages.map(({ text }) => text.match(/</g).length)).toEqual([
    1, 1, 1, 2, 2, 3, 5, 8, 13, 40,
  ]);
  expect(joined.queries.map(({ relevant }) => relevant)).toEqual(
    passages.map((passage) => [joined.passages.find(({ text }) => text.includes(passage.text)).id]),
  );
});

test("says why a repository cannot be measured", () => {
  expect(() => prepare(createRepository([]).root)).toThrow("it has no commits");
  const checkout = createRepository([["Start", { "docs/a.txt": "a" }]]);
  expect(() => prepare(checkout.root)).toThrow("it gives no queries");

  const measureWithoutPrograms = (folder) =>
    spawnSync(process.execPath, [path.join(PROJECT_ROOT, "test/bench/ranking/run.mjs"), folder], {
      env: { ...process.env, PATH: tempFolder().root },
      encoding: "utf8",
    });
  expect(measureWithoutPrograms(checkout.at("docs"))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Neither .* is a git repository/),
  });
  expect(measureWithoutPrograms(checkout.root)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs Universal Ctags, and there is no "ctags"'),
  });
});
