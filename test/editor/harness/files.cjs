const fs = require("node:fs");
const path = require("node:path");

/** Writes `{ "relative/path": content }` beneath `root`, and gives `root`. */
function writeFiles(root, files) {
  fs.mkdirSync(root, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return root;
}

module.exports = { writeFiles };
