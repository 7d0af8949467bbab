const iconv = require("iconv-lite");
const { before, describe, it } = require("mocha");
const vscode = require("vscode");
const { becomes } = require("../harness/eventually.cjs");
const { extension, first, found, search, second, withSetting, write } = require("./workspace.cjs");

const BOTH = ["first/logs/a.txt", "second/logs/a.txt"];
const preview = async (query = "farend") => (await search(query)).hits[0].lines[0].preview.text;
const encoding = async () => (await search("name:guess.txt")).hits[0].encoding;
const watching = async () => (await extension.exports.status()).folders.map((folder) => folder.watching);

const CASES = [
  { name: "files.exclude", value: { logs: true }, read: () => found("everywhere"), from: BOTH, to: [] },
  {
    name: "search.exclude",
    value: { "**/a.txt": true },
    folder: second,
    read: () => found("everywhere"),
    from: BOTH,
    to: [BOTH[0]],
  },
  {
    name: "xun.exclude",
    value: ["logs/**"],
    folder: first,
    read: () => found("everywhere"),
    from: BOTH,
    to: [BOTH[1]],
  },
  {
    name: "search.exclude",
    value: { "**/node_modules": false },
    read: () => found("dependency"),
    from: [],
    to: ["first/node_modules/x.js"],
  },
  {
    name: "xun.useIgnoreFiles",
    value: false,
    read: () => found("unlisted"),
    from: [],
    to: ["first/ignored.txt"],
  },
  { name: "xun.maxFileSizeMB", value: 0.001, read: () => found("farend"), from: ["first/long.txt"], to: [] },
  {
    name: "xun.foldHanVariants",
    value: false,
    read: () => found("图书馆"),
    from: ["first/traditional.txt"],
    to: [],
  },
  { name: "xun.previewLength", value: 30, read: preview, from: /^.{31,}$/, to: /^.{6,30}$/ },
  {
    name: "xun.previewKeepsLineStart",
    value: true,
    read: () => preview("indented"),
    from: "indented",
    to: "  indented",
  },
  { name: "xun.encodings", value: { "guess.txt": "big5" }, read: encoding, from: "gbk", to: "cp950" },
  {
    name: "xun.watch",
    value: "poll",
    folder: second,
    read: watching,
    from: ["events", "events"],
    to: ["events", "poll"],
  },
  {
    name: "xun.userWords",
    value: ["蓝色鲸鱼"],
    read: () => found("鲸鱼", { wholeWord: true }),
    from: ["first/words.txt"],
    to: [],
  },
];

describe("A setting applies without a reload:", () => {
  before(() => {
    write({
      ".ignore": "ignored.txt\n",
      "ignored.txt": "unlisted\n",
      "logs/a.txt": "everywhere\n",
      "node_modules/x.js": "dependency\n",
      "long.txt": `${"filler ".repeat(500)}farend\n`,
      "indent.txt": "  indented\n",
      "traditional.txt": "圖書館\n",
      "guess.txt": iconv.encode("这个文件没有声明自己的编码，只能根据内容判断。\n", "gbk"),
      "words.txt": "我看见蓝色鲸鱼了\n",
    });
    write({ "logs/a.txt": "everywhere\n" }, second);
  });

  for (const { name, value, folder, read, from, to } of CASES) {
    it(`${name} = ${JSON.stringify(value)}${folder ? ", in one folder" : ""}`, async () => {
      await becomes(read, from);
      await withSetting(name, value, () => becomes(read, to), folder);
      await becomes(read, from);
    });
  }

  it("the workspace's folders", async () => {
    const third = vscode.Uri.joinPath(first, "../third");
    write({ "new.txt": "newcomer\n" }, third);
    vscode.workspace.updateWorkspaceFolders(2, 0, { uri: third });
    await becomes(() => found("newcomer"), ["third/new.txt"]);
    await becomes(() => vscode.workspace.updateWorkspaceFolders(2, 1), true);
    await becomes(() => found("newcomer"), []);
  });
});
