import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const folder = mkdtempSync(join(tmpdir(), "cocheck-browser-"));
cpSync(new URL("scripts", import.meta.url), folder, { recursive: true });

// Each case is the exit code and the arguments of a command that has an execution to show.
export const cases = {
  safety: [1, "check", "terminating", "--ids", "1,1,2"],
  lasso: [1, "check", "relay.star", "--ids", "1,2,3"],
  growing: [1, "check", "relay.star", "--ids", "1,2", "--param", "COPIES=2"],
  flipped: [0, "simulate", "orienting", "--ids", "3,1,2,4", "--flips", "0110", "--seed", "1"],
  graph: [1, "check", "echo.star", "--ids", "1,2,3,4,5", "--graph", "0-1,1-2,2-0,2-3,3-4,3-4,4-4"],
  one: [0, "simulate", "terminating", "--ids", "2"],
  twelve: [0, "simulate", "terminating", "--ids", "3,1,4,12,5,9,2,6,8,7,11,10", "--seed", "2"],
  long: [0, "simulate", "terminating", "--ids", "1,199,3,7,50", "--seed", "3"],
  longer: [0, "simulate", "terminating", "--ids", "1500,2"],
  sweep: [1, "sweep", "terminating", "--nodes", "1-3", "--max-id", "3", "--duplicates"],
  hostile: [1, "check", "hostile.star", "--ids", "1,2", "--inputs", String.raw`"<b>&amp;","\\bye%$#_^~{"`],
};

export function run(program, status, ...args) {
  const env = { ...process.env, GITHUB_ACTIONS: "" };
  const ran = spawnSync(program, args, { cwd: folder, env, encoding: "utf8", maxBuffer: 1 << 28 });
  assert.equal(ran.status, status, `${program} ${args.join(" ")}\n${ran.stderr}${ran.stdout.slice(-2000)}`);
  return ran.stdout;
}

export const cocheck = (...command) => run(process.env.COCHECK, ...command);

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

// visit opens a file, and fails if the page logs anything, opens a dialog or asks for another file.
export async function visit(file, inspect, colorScheme = "light") {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, colorScheme, offline: true });
  const address = pathToFileURL(join(folder, file)).href;
  const noise = [];
  page.on("console", (message) => noise.push(message.text()));
  page.on("pageerror", (error) => noise.push(error.message));
  page.on("dialog", (dialog) => noise.push(dialog.message()));
  page.on("request", (request) => request.url() === address || noise.push(request.url()));
  try {
    await page.goto(address);
    await inspect(page);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${file}-${colorScheme}.png`) });
  } finally {
    await page.close();
    assert.deepEqual(noise, []);
  }
}
