// Paths as people type them, and the files that rules leave out. ../run-case.mjs describes the form.
import path from "node:path";
import { alike } from "./builders.mjs";

const IGNORING_CASE = "[core]\n\tignorecase = true\n";
const finds = (...exact) => ({ query: "needle", exact });

const TREE = ["top.c", "源码/main.c", "源码/net/tcp.c", "源码/net/tcp.h", "old/源码/net/udp.c"];
const NET = ["源码/net/tcp.c", "源码/net/tcp.h"];
const ROUTES = [
  "app/[id]/page.ts",
  "app/i/page.ts",
  "app/[...all]/page.ts",
  "app/(auth)/in.ts",
  "copy[1].ts",
  "copy1.ts",
];
const GBK_TEXT = Buffer.from("d6d0", "hex");
const OUTSIDE = /is outside the folders that are searched/;

/** The glob, or function of the disk, picks `wanted` of `all` as an include, an exclude, `path:` and `-path:`. */
function picking(all, glob, wanted, notice = null) {
  const typed = (disk) => (typeof glob === "function" ? glob(disk) : glob);
  const others = all.filter((file) => !wanted.includes(file));
  return [
    { query: "needle", options: (disk) => ({ include: [typed(disk)] }), exact: wanted, notice },
    { query: "needle", options: (disk) => ({ exclude: [typed(disk)] }), exact: others, notice },
    { query: (disk) => `needle path:"${typed(disk)}"`, exact: wanted, notice },
    { query: (disk) => `needle -path:"${typed(disk)}"`, exact: others, notice },
  ];
}

const including = (glob, exact) => ({ query: "needle", options: { include: [glob] }, exact, notice: null });
const configuring =
  (settingsFor) =>
  ({ disk, server }) =>
    server.configure(settingsFor(disk));
const otherDriveCase = (typed) =>
  typed.replace(/^[a-z]:/i, (drive) => (drive < "a" ? drive.toLowerCase() : drive.toUpperCase()));

/** These need no folder on disk, so a cluster passes them too. */
export const RELATIVE_GLOB_CASES = [
  {
    name: "globs take backslashes, a leading dot and a trailing slash",
    files: alike(TREE, "needle"),
    steps: [
      ...picking(TREE, ".\\源码\\net", NET),
      ...picking(TREE, ".\\源码\\net\\", NET),
      ...picking(TREE, "./源码/net/", NET),
      ...picking(TREE, "源码\\net\\*.c", ["源码/net/tcp.c"]),
      ...picking(TREE, "源码\\**", ["源码/main.c", ...NET]),
      ...picking(TREE, "源码\\*.c", ["源码/main.c"]),
      ...picking(TREE, "源码/net\\tcp.{c,h}", NET),
      ...picking(TREE, "**\\net\\*.c", ["源码/net/tcp.c", "old/源码/net/udp.c"]),
      including("源码\\net", NET),
      including("{源码\\net,old\\源码}", [...NET, "old/源码/net/udp.c"]),
      { query: "needle path:源码\\net\\*.h", exact: ["源码/net/tcp.h"] },
    ],
  },
  {
    name: "a backslash in a glob still escapes",
    files: alike(ROUTES, "needle"),
    steps: [
      ...picking(ROUTES, "app/\\[id\\]/*", ["app/[id]/page.ts"]),
      ...picking(ROUTES, "\\[id\\]", ["app/[id]/page.ts"]),
      ...picking(ROUTES, "copy\\[1\\].ts", ["copy[1].ts"]),
      ...picking(ROUTES, "app/\\(auth\\)/*", ["app/(auth)/in.ts"]),
      including("copy1\\.ts", ["copy1.ts"]),
      including("\\*.ts", []),
    ],
  },
  {
    name: "one glob may have backslashes of both kinds",
    files: alike(ROUTES, "needle"),
    steps: [
      ...picking(ROUTES, "app\\\\[id\\]\\*.ts", ["app/[id]/page.ts"]),
      ...picking(ROUTES, "app\\[id\\]\\page.ts", ["app/[id]/page.ts"]),
      ...picking(ROUTES, "app\\(auth)\\*.ts", ["app/(auth)/in.ts"]),
    ],
  },
];

export const PATH_CASES = [
  {
    name: "a glob may be a path on disk",
    files: alike([...TREE, "app/[...all]/page.ts"], "needle"),
    steps: [
      [(disk) => disk.at("源码/net"), NET],
      [(disk) => disk.at("源码/net") + path.sep, NET],
      [(disk) => otherDriveCase(disk.at("源码/net")).replaceAll("\\", "/"), NET],
      [(disk) => disk.at("top.c"), ["top.c"]],
      [(disk) => disk.at("源码/**/*.h"), ["源码/net/tcp.h"]],
      [(disk) => disk.at("**/udp.c"), ["old/源码/net/udp.c"]],
      [(disk) => disk.at("app/[...all]"), ["app/[...all]/page.ts"]],
      [(disk) => `..\\${path.basename(disk.root)}\\源码\\net`, NET],
      [(disk) => disk.root, [...TREE, "app/[...all]/page.ts"]],
    ].flatMap(([glob, wanted]) => picking([...TREE, "app/[...all]/page.ts"], glob, wanted)),
  },
  {
    name: "a glob outside the folder gets a notice",
    files: alike(TREE, "needle"),
    steps: [
      ...picking(TREE, "Q:\\elsewhere\\源码", [], OUTSIDE),
      ...picking(TREE, "\\\\nas\\team\\源码", [], OUTSIDE),
      ...picking(TREE, "../elsewhere", [], OUTSIDE),
      ...picking(TREE, "~/no such folder/*.c", [], OUTSIDE),
      ...picking(TREE, process.execPath, [], OUTSIDE),
      { query: "needle", options: (disk) => ({ include: [`${disk.root}2`] }), exact: [], notice: OUTSIDE },
      ...picking(TREE, "/源码/net/**", NET),
    ],
  },
  {
    name: "the exclude setting takes backslashes, escapes and paths on disk",
    files: alike([...TREE, "app/[id]/page.ts"], "needle"),
    settings: { exclude: [".\\源码\\net\\", "app/\\[id\\]"] },
    steps: [
      finds("top.c", "源码/main.c", "old/源码/net/udp.c"),
      configuring((disk) => ({ exclude: [otherDriveCase(disk.at("源码")), disk.at("**/page.ts")] })),
      finds("top.c", "old/源码/net/udp.c"),
    ],
  },
  {
    name: "the encodings setting takes backslashes and paths on disk",
    files: alike(["a/b/1.txt", "c/2.txt"], GBK_TEXT),
    settings: { encodings: { "a\\b\\*.txt": "euckr", "**": "gbk" } },
    steps: [
      { query: "中", exact: ["c/2.txt"] },
      configuring((disk) => ({ encodings: { [disk.at("c")]: "euckr", "**": "gbk" } })),
      { query: "中", exact: ["a/b/1.txt"] },
    ],
  },
  {
    name: ".rgignore outranks .ignore and .gitignore, even deeper ones",
    files: {
      ".rgignore": "!made/\n!*.log\n草稿.txt\n",
      ".gitignore": "made/\n",
      "d/.ignore": "*.log\n*.tmp\n!草稿.txt\n",
      ...alike(["made/a.txt", "d/a.log", "d/a.tmp", "d/草稿.txt"], "needle"),
    },
    steps: [finds("made/a.txt", "d/a.log")],
  },
  {
    name: "follows a .rgignore as it comes, changes and goes",
    files: alike(["d/a.txt", "d/b.txt"], "needle"),
    steps: [
      ({ disk }) => disk.write("d/.rgignore", "a.txt"),
      finds("d/b.txt"),
      ({ disk }) => disk.write("d/.rgignore", "b.txt"),
      finds("d/a.txt"),
      ({ disk }) => disk.remove("d/.rgignore"),
      finds("d/a.txt", "d/b.txt"),
    ],
  },
  {
    name: "core.ignorecase holds for git's ignore files, in its own repository",
    files: {
      ".git/config": IGNORING_CASE,
      ".git/info/exclude": "notes.txt",
      ".gitignore": "debug/\n*.LOG\n!keep.log",
      ".ignore": "plain.txt",
      "d/.gitignore": "/OBJ",
      "nested/.git/config": "[core]\n\tignorecase = false\n",
      "nested/.gitignore": "debug/",
      ...alike(["Debug/a.txt", "a.log", "Keep.log", "NOTES.txt", "Plain.txt", "d/obj/a"], "needle"),
      "nested/Debug/a.txt": "needle",
    },
    steps: [finds("Keep.log", "Plain.txt", "nested/Debug/a.txt")],
  },
  {
    name: "follows a change of core.ignorecase",
    files: { ".git/config": IGNORING_CASE, ".gitignore": "debug/", ...alike(["Debug/a", "b"], "needle") },
    steps: [
      finds("b"),
      ({ disk }) => disk.write(".git/config", "[core]\n\tignorecase = off\n"),
      finds("Debug/a", "b"),
      ({ disk }) => disk.write(".git/config", IGNORING_CASE),
      finds("b"),
    ],
  },
];
