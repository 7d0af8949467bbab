// npm test: sets the project up, then runs the editor's and the server's tests. All run even if one fails.
import { prepareProject } from "./setup/dependencies.mjs";
import { main, runNpm } from "./setup/programs.mjs";

await main(() => {
  prepareProject();
  const failed = ["test:editor", "test:editor -- --oldest", "test:server"].filter((script) => {
    try {
      runNpm(["run", ...script.split(" ")]);
      return false;
    } catch {
      return true;
    }
  });
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(", ")}`);
});
