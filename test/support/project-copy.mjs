import fs from "node:fs";
import path from "node:path";
import { PROJECT_ROOT } from "./binary.mjs";
import { tempFolder } from "./fixtures.mjs";

const BUILT_FROM = ["client", "server", "shared", "scripts", "package.json", "tsconfig.json"];

/** What the build needs, and the files or folders in `more`, where a test may change them. */
export function copyOfProject(more = []) {
  const project = tempFolder();
  for (const name of [...BUILT_FROM, ...more]) {
    fs.cpSync(path.join(PROJECT_ROOT, name), project.at(name), { recursive: true });
  }
  fs.symlinkSync(path.join(PROJECT_ROOT, "node_modules"), project.at("node_modules"), "junction");
  return {
    ...project,
    read: (name) => fs.readFileSync(project.at(name), "utf8"),
    /** By a rename, so that one save is one change and no build sees half of it. */
    save(name, content) {
      project.write("draft", content);
      project.move("draft", name);
    },
  };
}
