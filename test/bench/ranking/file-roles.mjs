// What a file is, by its path. The server has its own view of that, which must not decide what it is measured against.

const TEST_FOLDER = /^(?:tests?|testdata|benches|__(?:tests|benchmarks)__|.+-test)$/;
const TEST_NAME = /^test_|^tests\.rs$|[._](?:spec|test|tests|test-d)\.\w+$/;
const VENDOR_FOLDER = /^(?:vendor|deps|third_party|node_modules)$/;
const CHANGE_LOG =
  /^(?:change(?:log|s)[\d._-]*|changelogs|news|.*release-?notes)(?:\.(?:md|rst|txt))?$|^changelog[^.]*\.md$/i;

const hasFolder = (file, pattern) =>
  file
    .split("/")
    .slice(0, -1)
    .some((folder) => pattern.test(folder));

export const isTest = (file) => hasFolder(file, TEST_FOLDER) || TEST_NAME.test(file.split("/").at(-1));

export const isVendored = (file) => hasFolder(file, VENDOR_FOLDER);

/**
 * Leaves out hidden files, among them ignore files that would hide answers; change logs, which repeat the commits'
 * subjects; drawings; and names that not every system can write.
 */
export function isSearched(file) {
  const isLeftOut = (name) => name.startsWith(".") || CHANGE_LOG.test(name);
  return !file.split("/").some(isLeftOut) && !/\.svg$|[\\\r\n]/.test(file);
}
