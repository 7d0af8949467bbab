import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../setup/project.mjs";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(?:licen[cs]e|copying|notice|third[-_]party)/i;

/** The licence texts of every package that one of `files`, relative to the project, belongs to. */
export function collectLicences(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const sections = [...folders].map((folder) => sectionFor(path.join(ROOT, folder)));
  return [...new Set(sections)].sort().join("");
}

/** The same for source that a package carries inside itself. */
export function licenceOfVendored(folder) {
  return section(path.basename(folder), textsIn(path.join(ROOT, folder), LICENCE_FILE).join("\n\n"));
}

function section(title, text) {
  return `${"=".repeat(80)}\n${title}\n\n${text}\n\n`;
}

function sectionFor(folder) {
  const { name, version, license, author } = JSON.parse(
    fs.readFileSync(path.join(folder, "package.json"), "utf8"),
  );
  const texts = textsIn(folder, LICENCE_FILE);
  if (texts.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence.`);
  const stated = `This package has no licence file. It names its author as ${author?.name ?? author}.`;
  return section(`${name} ${version} (${license})`, texts.join("\n\n") || stated);
}

function textsIn(folder, names) {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => names.test(name))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      return entry.isDirectory() ? textsIn(file, /./) : [fs.readFileSync(file, "utf8").trim()];
    });
}
