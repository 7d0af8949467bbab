import fs from "node:fs";
import path from "node:path";
import { installCodeServer } from "../../scripts/editor/install-code-server.mjs";
import { run, runNpm } from "../../scripts/setup/programs.mjs";
import { ROOT, TOOL_CACHE } from "../../scripts/setup/project.mjs";
import { writeFiles } from "../editor/harness/files.cjs";
import { HANDBOOK } from "../editor/harness/handbook.mjs";

/** Someone with folders and caches of their own. Unless `cold`, they save time: they borrow our downloads, and compile unoptimised. */
export class Newcomer {
  constructor(home, { cold }) {
    this.at = (...names) => path.join(home, ...names);
    this.documents = writeFiles(this.at("文档"), HANDBOOK);
    this.env = {
      XDG_CACHE_HOME: this.at("cache"),
      XDG_DATA_HOME: this.at("share"),
      npm_config_loglevel: "error",
      ...(cold
        ? { npm_config_cache: this.at("npm-cache") }
        : { npm_config_prefer_offline: "true", CXXFLAGS: "-O0" }),
    };
    if (cold) return;
    const codeServer = path.basename(installCodeServer().home);
    const toolCache = writeFiles(this.at("cache", path.basename(TOOL_CACHE)), {});
    fs.symlinkSync(path.join(TOOL_CACHE, codeServer), path.join(toolCache, codeServer));
  }

  clone(name) {
    run("git", ["clone", ROOT, this.at(name)], { quiet: true });
    return this.at(name);
  }

  npm(cwd, args, env) {
    return runNpm(args, { cwd, quiet: true, env: { ...this.env, ...env } });
  }
}
