// node scripts/ci-setup.mjs STEP: one part of what the checks need. After `compilers`, the rest can run at once.
import { installCodeServer, RELEASES } from "./editor/install-code-server.mjs";
import { prepareProject } from "./setup/dependencies.mjs";
import { main } from "./setup/programs.mjs";
import { installMissingPrograms } from "./setup/system-packages.mjs";
import { installWindowsNode } from "./windows/install.mjs";

const installMissing = (programs) => installMissingPrograms(programs, "The checks need more programs");

const STEPS = {
  compilers: () =>
    installMissing({ "g++": "g++", make: "make", python3: "python3", git: "git", rg: "ripgrep" }),
  project: prepareProject,
  tools: () => {
    installMissing({
      chromium: ["chromium", "fonts-noto-cjk"],
      nvim: "neovim",
      javac: "default-jdk-headless",
      mvn: "maven",
      openssl: "openssl",
      zsh: "zsh",
      fish: "fish",
    });
    installWindowsNode();
  },
  "code-server": () => Object.values(RELEASES).forEach((release) => installCodeServer(release)),
};

await main(() => {
  const step = STEPS[process.argv[2]];
  if (!step) throw new Error(`Name one step: ${Object.keys(STEPS).join(", ")}.`);
  step();
});
