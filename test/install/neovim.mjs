// Runs the Neovim example of docs/protocol.md, as it stands there, in a real nvim.
import assert from "node:assert/strict";
import fs from "node:fs";
import { pathWithXun, run } from "../support/cli.mjs";
import { codeBlocks } from "../support/docs.mjs";
import { createFolder } from "../support/scratch.mjs";

const DEADLINE_MS = 90_000;

const DRIVER = `
assert(vim.wait(30000, function() return vim.lsp.get_active_clients()[1] ~= nil end), "The server did not start.")
local client = vim.lsp.get_active_clients()[1]
local request = client.request

-- Runs the command and waits for the server. Returns a function that hands the answer to the example.
local function search()
  local deliver
  client.request = function(method, params, handler)
    return request(method, params, function(err, result)
      deliver = function() handler(err, result) end
    end)
  end
  vim.cmd("Xun 连接池")
  client.request = request
  assert(vim.wait(30000, function() return deliver ~= nil end), "The server did not answer.")
  return deliver
end

-- The first answers may come while the index is still being built, so this asks until both files are listed.
for _ = 1, 150 do
  search()()
  if #vim.fn.getqflist() == 2 then break end
  vim.wait(200)
end
local function save_quickfix(name)
  local rows = vim.tbl_map(function(item)
    return string.format("%s:%d:%d:%s", vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":."), item.lnum, item.col, item.text)
  end, vim.fn.getqflist())
  vim.fn.writefile(rows, vim.env.HOME .. "/" .. name)
end
save_quickfix("quickfix.txt")

vim.cmd("cclose | edit pool.py | XunSymbol Pool.acq")
assert(vim.wait(30000, function() return #vim.fn.getqflist() == 1 end), "No symbol was listed.")
save_quickfix("symbols.txt")

-- The last answer arrives after Neovim has freed its buffers, as it can when a user quits during a search.
local deliver = search()
vim.api.nvim_create_autocmd("VimLeave", {
  callback = vim.schedule_wrap(function()
    deliver()
    io.stdout:write("delivered")
  end),
})
vim.cmd("qall!")
`;

const project = createFolder({
  "docs/db.md": "# 数据库\n先配置连接池",
  "pool.py": "# 連接池\nclass Pool:\n    def acquire(self): pass",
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
  const options = { cwd: project.root, env, timeout: DEADLINE_MS };
  const { status, stdout, stderr } = await run("nvim", args, options).catch((cause) => {
    throw new Error("This check needs nvim on the PATH. On Debian: apt-get install neovim", { cause });
  });
  assert.notEqual(status, "SIGKILL", `Neovim did not quit within ${DEADLINE_MS / 1000} s.\n${stderr}`);
  assert.equal(status, 0, stderr);
  const rows = fs.readFileSync(home.at("quickfix.txt"), "utf8").trim().split("\n").sort();
  assert.deepEqual(rows, ["docs/db.md:2:10:先配置连接池", "pool.py:1:3:# 連接池"], stderr);
  assert.equal(fs.readFileSync(home.at("symbols.txt"), "utf8"), "pool.py:3:9:[Method] acquire\n", stderr);
  assert.equal(stdout, "delivered", stderr);
  console.log(
    "The Neovim example fills the quickfix list with hits and symbols, and lets Neovim quit during a search.",
  );
} finally {
  project.dispose();
  home.dispose();
}
