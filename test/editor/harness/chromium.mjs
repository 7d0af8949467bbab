import { chromium } from "playwright-core";
import { findProgram } from "../../../scripts/setup/programs.mjs";
import { installSystemPackages } from "../../../scripts/setup/system-packages.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** The system's Chromium, or the browser that XUN_TEST_CHROMIUM names. It can reach only loopback. */
export function launchChromium() {
  const find = () => process.env.XUN_TEST_CHROMIUM ?? findProgram(...NAMES);
  if (!find()) installSystemPackages(["chromium", "fonts-noto-cjk"], "The editor tests need Chromium");
  return chromium.launch({ executablePath: find(), args: OFFLINE });
}
