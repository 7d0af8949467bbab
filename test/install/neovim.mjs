// Runs the Neovim example of docs/protocol.md, as it stands there, in a real nvim.
import assert from "node:assert/strict";
import fs from "node:fs";
import { pathWithXun, run } from "../support/cli.mjs";
import { codeBlocks } from "../support/docs.mjs";
import { createFolder } from "../support/scratch.mjs";

// The first answers may come while the index is still being built, so this asks until both files are listed.
const DRIVER = `
vim.wait(30000, function()
  pcall(vim.cmd, "Xun 连接池")
  return #vim.fn.getqflist() == 2
end, 200)
local rows = vim.tbl_map(function(item)
  return string.format("%s:%d:%d:%s", vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":."), item.lnum, item.col, item.text)
end, vim.fn.getqflist())
vim.fn.writefile(rows, vim.env.HOME .. "/quickfix.txt")
vim.cmd("qall!")
`;

const project = createFolder({
  "docs/db.md": "# 数据库\n先配置连接池",
  "pool.py": "# 連接池",
  "other.txt": "无关",
});
const home = createFolder({
  "init.lua": codeBlocks("protocol.md", "lua")[0],
  "driver.lua": DRIVER,
});
try {
  const folders = ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"];
  const env = { ...Object.fromEntries(folders.map((name) => [name, home.root])), PATH: pathWithXun(home) };
  const args = [
    "--headless",
    "-n",
    "-u",
    home.at("init.lua"),
    "-c",
    `luafile ${home.at("driver.lua")}`,
    "-c",
    "cquit",
  ];
  const { status, stderr } = await run("nvim", args, { cwd: project.root, env }).catch((cause) => {
    throw new Error("This check needs nvim on the PATH. On Debian: apt-get install neovim", { cause });
  });
  assert.equal(status, 0, stderr);
  const rows = fs.readFileSync(home.at("quickfix.txt"), "utf8").trim().split("\n").sort();
  assert.deepEqual(rows, ["docs/db.md:2:10:先配置连接池", "pool.py:1:3:# 連接池"], stderr);
  console.log("The Neovim example fills the quickfix list.");
} finally {
  project.dispose();
  home.dispose();
}
