import { expect, test } from "vitest";
import { MANIFEST } from "../support/binary.mjs";
import { runXun } from "../support/cli.mjs";
import { commandLine } from "../support/fixtures.mjs";

test.for([
  [["search", "x", "nowhere"], /No such folder: nowhere/],
  [["index", "no\x1b[2Jwhere"], /No such folder: no\\x1b\[2Jwhere/],
  [["status", "a.txt"], /a\.txt is a file, not a folder/],
  [["similar", "gone.txt"], /No such file: gone\.txt/],
  [["search"], /missing required argument 'QUERY'/],
  [["search", "--force"], /unknown option '--force'.*put -- before it/s],
  [["search", "->"], /put -- before it/],
  [["search", "--regex", "a("], /a\(|group/],
  [["search", "x modified:2026-13-45"], /2026-13-45/],
  [["search", "x".repeat(10_001)], /query is too long/],
  [["search", "x", "--limit", "ten"], /--limit.*'ten'.*whole number/],
  [["search", "x", "--limit", ""], /--limit/],
  [["search", "x", "--limit", "100001"], /limit of 100000/],
  [["search", "x", "--sort", "\x1b[2J"], /--sort.*\\x1b.*relevance/],
  [["search", "x", "--encoding", "*.c=klingon"], /--encoding.*klingon.*known encoding/],
  [["search", "x", "--max-file-size", "0"], /--max-file-size.*above 0/],
  [["search", "x", "--index-dir", ""], /--index-dir.*empty/],
  [["search", "x", "--html", "--html-tag", "script"], /--html-tag.*mark/],
  [["search", "x", "-F", "--regex"], /cannot be used with/],
  [["search", "x", "-l", "--json"], /cannot be used with/],
  [["search", "x", "--timeout", "3"], /need --url/],
  [["status", "--skipped", "--doubtful"], /cannot be used with/],
  [["serch"], /unknown command 'serch'.*search/s],
])("case %#: exits with 2, and names the cause on standard error", async ([args, message]) => {
  const { status, stdout, stderr } = await commandLine({ "a.txt": "x" }).xun(...args);
  expect({ status, stdout, stderr }).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("--version and --help succeed; no command at all is an error that shows the help", async () => {
  expect(await runXun(["--version"])).toEqual({ status: 0, stdout: `${MANIFEST.version}\n`, stderr: "" });
  expect(await runXun(["--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Usage: xun"),
  });
  expect(await runXun([])).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage: xun") });
});
