import { execFileSync } from "node:child_process";
import path from "node:path";
import { installOnce } from "./process.mjs";

const PACKAGES = ["tantivy", "whoosh", "jieba"];

/** Builds and queries `engine`, "tantivy" or "whoosh". Returns { version, ms, textBytes, indexBytes, queryMs }. */
export function pythonPeer(engine, { cache, root, files, folder, queries }) {
  const input = JSON.stringify({
    engine,
    folder,
    files: files.map((file) => path.join(root, file)),
    queries,
  });
  const script = path.join(import.meta.dirname, "python-search.py");
  return JSON.parse(execFileSync(installPython(cache), [script], { input, stdio: "pipe" }));
}

function installPython(cache) {
  const venv = installOnce(cache, "venv", (run) => {
    run("python3", "-m", "venv", ".");
    run("bin/python", "-m", "pip", "install", "--quiet", ...PACKAGES);
  });
  return path.join(venv, "bin/python");
}
