// npm test: sets the project up, then runs the editor's and the server's tests. Both run even if the first fails.
import { prepareProject } from "./setup/dependencies.mjs";
import { main, runNpm } from "./setup/programs.mjs";

await main(() => {
  prepareProject();
  const failed = ["test:editor", "test:server"].filter((script) => {
    try {
      runNpm(["run", script]);
      return false;
    } catch {
      return true;
    }
  });
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(", ")}`);
});
