import fs from "node:fs";
import path from "node:path";
import iconv from "iconv-lite";
import { describe, it } from "mocha";
import { expect } from "vitest";
import { binary, MANIFEST } from "../support/binary.mjs";
import { run } from "../support/cli.mjs";
import { afterTest, tempFolder } from "../support/fixtures.mjs";
import { connectAgent } from "../support/mcp.mjs";

const FILES = {
  "文档/连接池.md": "# 说明\r\n数据库连接池的大小\r\n",
  "src/lib/旧代码.c": iconv.encode("// 根据订单编号查询连接池的状态\r\n", "gbk"),
  "src/設定.txt": iconv.encode("這個函式會讀取連接池的設定檔案\r\n", "big5"),
  "记事本.txt": iconv.encode("连接池已满", "utf16le", { addBOM: true }),
};

/** A folder of FILES, and `xun` on node.exe in it. The index goes to its usual place, in a profile of its own. */
function commandLine() {
  const disk = tempFolder(FILES);
  const profile = tempFolder();
  const options = { cwd: disk.root, env: { LOCALAPPDATA: profile.root, USERPROFILE: profile.root } };
  const xun = (...args) => run(process.env.XUN_TEST_NODE, [binary(), ...args], options);
  const found = async (...args) => {
    const { stdout, stderr } = await xun("search", "-l", "连接池", ...args);
    expect(stderr).toBe("");
    return stdout.split("\n").filter(Boolean).sort();
  };
  return { disk, profile, xun, found };
}

const inFolder = (paths) => paths.map((name) => path.normalize(name)).sort();

describe("The command line", () => {
  it("tells its version", async () => {
    expect((await commandLine().xun("--version")).stdout).toContain(MANIFEST.version);
  });

  it("serves an agent, which may spell a path in any case and with either slash, inside its folder", async () => {
    const { disk, profile } = commandLine();
    const command = [process.env.XUN_TEST_NODE, binary(), "mcp", "--index-dir", profile.root];
    const agent = await connectAgent(command, { cwd: disk.root });
    afterTest(agent.close);
    const search = (within) => agent.ask("search", { query: "连接池", path: within, maxLines: 0 });
    for (const within of [
      "src\\lib",
      "SRC/Lib/旧代码.C",
      disk.at("src/lib").toLowerCase(),
      disk.uri("src/lib"),
    ])
      expect(await search(within), within).toBe("1 file matches.\n\nsrc\\lib\\旧代码.c");
    for (const within of ["..\\", "\\", profile.root])
      await expect(search(within), within).rejects.toThrow("is outside the folders");
  });

  it("finds Chinese in UTF-8, GBK, Big5 and UTF-16, and prints lines without their CR", async () => {
    const { xun, found } = commandLine();
    expect(inFolder(await found())).toEqual(inFolder(Object.keys(FILES)));
    const { stdout, status } = await xun("search", "订单");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^src[\\/]lib[\\/]旧代码\.c:1:\/\/ 根据订单编号查询连接池的状态\n$/);
  });

  it("ends with 1 when nothing matches, and with 2 and the cause when a folder is missing", async () => {
    const { xun } = commandLine();
    expect(await xun("search", "-l", "防火墙")).toMatchObject({ status: 1, stdout: "" });
    expect(await xun("search", "x", "没有\\这个")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("没有\\这个"),
    });
  });

  it("takes a folder with backslashes, a drive letter in either case, or a closing backslash", async () => {
    const { disk, found } = commandLine();
    const lib = disk.at("src/lib");
    for (const folder of ["src\\lib", `${lib}\\`, lib[0].toLowerCase() + lib.slice(1)]) {
      expect(inFolder(await found(folder))).toEqual([path.join(folder, "旧代码.c")]);
    }
  });

  const share = process.env.XUN_TEST_SHARE;
  if (!share) console.log("NOT RUN, as XUN_TEST_SHARE names none: the command line on a share");
  else
    it("takes a share, from its top or below", async () => {
      const { found } = commandLine();
      const file = path.join(share, "文档", "连接池.md");
      fs.mkdirSync(path.dirname(file));
      try {
        fs.writeFileSync(file, "连接池");
        for (const folder of [share, `${share}\\`, path.dirname(file)]) {
          expect(inFolder(await found(folder))).toEqual([file]);
        }
        expect(await found(share, "-g", `!${path.dirname(file)}`)).toEqual([]);
      } finally {
        fs.rmSync(path.dirname(file), { recursive: true });
      }
    });

  it("takes globs with backslashes, and whole paths in either case", async () => {
    const { disk, found } = commandLine();
    const inLib = inFolder(["src/lib/旧代码.c"]);
    expect(inFolder(await found("-g", "src\\lib\\*.c"))).toEqual(inLib);
    expect(inFolder(await found("-g", disk.at("src/lib").toLowerCase()))).toEqual(inLib);
    expect(inFolder(await found("-g", `!${disk.at("文档")}`, "--exclude", "src\\lib"))).toEqual(
      inFolder(["src/設定.txt", "记事本.txt"]),
    );
  });

  it("reads ~ in --index-dir as the user's profile", async () => {
    const { disk, profile, xun } = commandLine();
    expect((await xun("index", "--index-dir", "~\\索引")).status).toBe(0);
    expect([fs.readdirSync(profile.at("索引")).length, fs.existsSync(disk.at("~"))]).toEqual([1, false]);
  });

  it("cuts words with jieba, and says nothing of it", async () => {
    const { disk, xun } = commandLine();
    disk.write("南京.txt", "南京市长江大桥");
    expect(await xun("search", "-lw", "南京市")).toEqual({ status: 0, stdout: "南京.txt\n", stderr: "" });
    expect(await xun("search", "-lw", "市长")).toMatchObject({ status: 1, stdout: "" });
  });

  it("keeps its index in LOCALAPPDATA, follows the disk from run to run, and clears it", async () => {
    const { disk, profile, xun, found } = commandLine();
    expect((await xun("index")).status).toBe(0);
    const [folder] = JSON.parse((await xun("status", "--json")).stdout).folders;
    expect(folder).toMatchObject({ files: 4, storage: "disk" });
    expect(path.dirname(folder.indexPath)).toBe(profile.at("xun-search"));
    disk.remove("src");
    disk.move("文档", "资料");
    expect(inFolder(await found())).toEqual(inFolder(["资料/连接池.md", "记事本.txt"]));
    expect(await xun("optimize")).toMatchObject({ status: 0 });
    expect(await xun("clear")).toMatchObject({ status: 0 });
    expect(fs.existsSync(folder.indexPath)).toBe(false);
  });
});
