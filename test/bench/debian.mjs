import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** A Debian package's files: already unpacked in the folder, or from a .deb there, or downloaded into it. */
export function unpacked(folder, name) {
  const target = path.join(folder, name);
  if (fs.existsSync(target)) return target;
  fs.mkdirSync(folder, { recursive: true });
  const findArchive = () => fs.readdirSync(folder).find((file) => file.startsWith(`${name}_`));
  if (!findArchive()) execFileSync("apt-get", ["download", name], { cwd: folder, stdio: ["ignore", 2, 2] });
  execFileSync("dpkg-deb", ["--extract", path.join(folder, findArchive()), `${target}.part`]);
  fs.renameSync(`${target}.part`, target);
  return target;
}
