// node scripts/ci-setup.mjs STEP: one part of what the checks need. After `compilers`, the rest can run at once.
import { installCodeServer } from "./editor/install-code-server.mjs";
import { prepareProject } from "./setup/dependencies.mjs";
import { findProgram, main } from "./setup/programs.mjs";
import { installSystemPackages } from "./setup/system-packages.mjs";

function installMissing(packagesByProgram) {
  const missing = Object.entries(packagesByProgram).flatMap(([program, name]) =>
    findProgram(program) ? [] : [name],
  );
  if (missing.length > 0) installSystemPackages(missing, "The checks need more programs");
}

const STEPS = {
  compilers: () =>
    installMissing({ "g++": "g++", make: "make", python3: "python3", git: "git", rg: "ripgrep" }),
  project: prepareProject,
  tools: () =>
    installMissing({
      chromium: "chromium",
      nvim: "neovim",
      javac: "default-jdk-headless",
      mvn: "maven",
      openssl: "openssl",
    }),
  "code-server": installCodeServer,
};

await main(() => {
  const step = STEPS[process.argv[2]];
  if (!step) throw new Error(`Name one step: ${Object.keys(STEPS).join(", ")}.`);
  step();
});
