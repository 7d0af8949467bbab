// npm run package: writes this platform's .vsix, with nodejieba, and a universal one that has only jieba-wasm.
import { prepareProject } from "./setup/dependencies.mjs";
import { main } from "./setup/programs.mjs";
import { ROOT } from "./setup/project.mjs";

await main(async () => {
  prepareProject();
  const { hasJiebaAddon, packExtension } = await import("./packaging/vsix.mjs");
  await packExtension(ROOT, { withJieba: false });
  if (!hasJiebaAddon()) {
    throw new Error(
      "nodejieba's addon is not built, so only the universal package was made. Install a C++ compiler and run npm ci.",
    );
  }
  await packExtension(ROOT, { withJieba: true });
});
