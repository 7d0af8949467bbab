import { findProgram, run } from "./programs.mjs";

/** Installs Debian packages where this user may, and otherwise throws the line to run. */
export function installSystemPackages(packages, purpose) {
  const aptGet = findProgram("apt-get");
  if (!aptGet || process.getuid?.() !== 0) {
    const line = aptGet
      ? `sudo apt-get install ${packages.join(" ")}`
      : `your package manager's command to install ${packages.join(", ")}`;
    throw new Error(`${purpose}. Run this, then try again:\n  ${line}`);
  }
  console.log(`${purpose}: installing ${packages.join(", ")}…`);
  const options = { quiet: true, env: { DEBIAN_FRONTEND: "noninteractive" } };
  run(aptGet, ["update"], options);
  run(aptGet, ["install", "--yes", "--no-install-recommends", ...packages], options);
}

/** Installs the package, or packages, of each program that is not on the PATH. */
export function installMissingPrograms(packagesByProgram, purpose) {
  const missing = Object.entries(packagesByProgram).flatMap(([program, packages]) =>
    findProgram(program) ? [] : packages,
  );
  if (missing.length > 0) installSystemPackages(missing, purpose);
}
