// Installs what the checks beyond `npm test` need, then the project itself.
import { prepareProject } from "./setup/dependencies.mjs";
import { findProgram, main } from "./setup/programs.mjs";
import { installSystemPackages } from "./setup/system-packages.mjs";

const PACKAGES_BY_PROGRAM = {
  "g++": "g++",
  make: "make",
  python3: "python3",
  git: "git",
  rg: "ripgrep",
  nvim: "neovim",
  javac: "default-jdk-headless",
  mvn: "maven",
  openssl: "openssl",
};

await main(() => {
  const missing = Object.entries(PACKAGES_BY_PROGRAM).filter(([program]) => !findProgram(program));
  if (missing.length > 0)
    installSystemPackages(
      missing.map(([, name]) => name),
      "The checks need more programs",
    );
  prepareProject();
});
