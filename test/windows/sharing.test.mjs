// Commands that a running server answers, over its named pipe.
import { describe, it } from "mocha";
import { expect } from "vitest";
import { afterTest, startServer, tempFolder } from "../support/fixtures.mjs";
import { runAsking, runServed, startWatch } from "../support/sharing.mjs";

const ROUNDS = 8;
const FILES = { "文档/连接池.md": "数据库连接池" };
/** With a repository the server catches up by a cookie, and without one by a crawl. */
const FOLDERS = { "a repository": { ...FILES, ".git/HEAD": "" }, "a plain folder": FILES };

/** Each starts a server, and gives the function that kills it. */
const SERVERS = {
  async "xun watch"(root, indexDir) {
    const { stop } = await startWatch(["--index-dir", indexDir, root]);
    afterTest(stop);
    return stop;
  },
  async "an editor's server"(root, indexDir) {
    const server = await startServer({ folders: [root], indexDir });
    await server.ready();
    return () => server.kill();
  },
};

/** `served` runs a command that the server must answer, and gives its lines, sorted. */
async function serve(start, files) {
  const disk = tempFolder(files);
  const indexDir = tempFolder().root;
  const kill = await start(disk.root, indexDir);
  const xun = (run, ...args) => run([...args, "--index-dir", indexDir], { cwd: disk.root });
  const served = async (...args) => {
    const { stdout, ...rest } = await xun(runServed, ...args);
    expect(rest).toEqual({ status: 0, stderr: "" });
    return stdout.replaceAll("\\", "/").trimEnd().split("\n").sort();
  };
  return { disk, kill, xun, served };
}

for (const [serverName, start] of Object.entries(SERVERS)) {
  describe(`A command beside ${serverName}`, () => {
    for (const [folderName, files] of Object.entries(FOLDERS)) {
      it(`finds what was written just before it, in ${folderName}`, async () => {
        const { disk, served } = await serve(start, files);
        for (let round = 0; round < ROUNDS; round++) {
          const word = `防火墙${round}号`;
          if (round === 5) disk.move("新", "更名");
          const names = ["文档/连接池.md", `${round < 5 ? "新" : "更名"}/${round >> 2}/${round}.txt`];
          for (const name of names) disk.write(name, word);
          expect(await served("search", "-lF", word)).toEqual(names);
        }
      });
    }

    it("rebuilds, optimizes and clears the index, and works alone once the server is killed", async () => {
      const { disk, kill, xun, served } = await serve(start, FILES);
      for (const command of [["index", "--rebuild"], ["optimize"]])
        expect(await served(...command)).toEqual([expect.stringMatching(/^1 file indexed/)]);
      expect(await served("clear")).toEqual([expect.stringMatching(/^Removed the index/)]);
      expect(await served("search", "-l", "连接池")).toEqual(["文档/连接池.md"]);
      await kill();
      disk.write("a.txt", "防火墙");
      const { reports, ...result } = await xun(runAsking, "search", "-l", "防火墙");
      expect(reports).not.toContain("answered");
      expect(result).toEqual({ status: 0, stdout: "a.txt\n", stderr: "" });
    });
  });
}
