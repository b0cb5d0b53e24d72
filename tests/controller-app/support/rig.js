// The real programs, on loopback and in a folder of their own.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const BIN = process.env.BACKLINE_BIN ?? fileURLToPath(new URL("../../../build/bin", import.meta.url));

const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 40000);

/**
 * Waits until `look` gives something truthy, and returns that.
 * @template T
 * @param {string} what
 * @param {() => T | Promise<T>} look
 */
export async function until(what, look) {
  for (const start = Date.now(); Date.now() - start < PATIENCE_MS; await pause(10)) {
    const found = await look();
    if (found) {
      return found;
    }
  }
  throw new Error(`gave up waiting for ${what}`);
}

export class Program {
  /**
   * @param {string} path
   * @param {string[]} words
   * @param {NodeJS.ProcessEnv} env
   */
  constructor(path, words, env) {
    this.output = "";
    this.child = spawn(path, words, { env });
    this.ended = once(this.child, "close");
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on("data", (text) => (this.output += text));
    }
  }

  /** @param {RegExp} pattern */
  async says(pattern) {
    const running = () => this.child.exitCode === null && this.child.signalCode === null;
    await until(String(pattern), () => pattern.test(this.output) || !running());
    const match = pattern.exec(this.output);
    if (!match) {
      throw new Error(`${this.child.spawnfile} ended with: ${this.output}`);
    }
    return match[1];
  }

  /** @param {NodeJS.Signals} signal */
  async stop(signal = "SIGTERM") {
    this.child.kill("SIGCONT");
    this.child.kill(signal);
    await this.ended;
  }
}

export class Rig {
  /** @param {string[]} serveWords */
  constructor(...serveWords) {
    this.folder = mkdtempSync(join(tmpdir(), "backline-controller-"));
    /** @type {NodeJS.ProcessEnv} No sound server, display or folder of the user's is touched. */
    this.env = {
      PATH: process.env.PATH,
      DBUS_SYSTEM_BUS_ADDRESS: process.env.BACKLINE_OWN_BUS ?? "unix:path=/no-bus", // keeps mDNS off this machine's network
      HOME: this.folder,
      JACK_NO_START_SERVER: "1",
      JACK_DEFAULT_SERVER: `backline-controller-${process.pid}`,
    };
    this.serveWords = serveWords;
    this.port = "0";
    this.address = "";
    /** @type {Program[]} */
    this.programs = [];
    /** @type {Record<string, Program>} The latest of each name. */
    this.latest = {};
  }

  /**
   * @param {string} path
   * @param {string[]} words
   */
  run(path, ...words) {
    const program = new Program(path.startsWith("backline") ? join(BIN, path) : path, words, this.env);
    this.programs.push(program);
    return (this.latest[path] = program);
  }

  /** Starts the server, on the same port as before if it has run before. */
  async serve() {
    const words = `serve --listen 127.0.0.1 --port ${this.port} --hardware-port 0 --audio demo --output none`.split(
      " ",
    );
    const server = this.run("backline", ...words, "--db", join(this.folder, "rig.db"), ...this.serveWords);
    this.port = await server.says(/listening on 127.0.0.1:(\d+)/);
  }

  /** Starts the controller for browsers, likewise. */
  async web() {
    const port = this.address ? new URL(this.address).port : "0";
    const words = `--server 127.0.0.1:${this.port} --listen 127.0.0.1 --web ${port}`.split(" ");
    const controller = this.run("backline-controller", ...words);
    this.address = await controller.says(/is at (\S+)/);
    return controller;
  }

  /** @param {string[]} words */
  async ctl(...words) {
    const command = ["ctl", "--server", `127.0.0.1:${this.port}`, ...words];
    return (await promisify(execFile)(join(BIN, "backline"), command, { env: this.env })).stdout;
  }

  /** @param {string} listing */
  async json(listing = "status") {
    return JSON.parse(await this.ctl(listing, "--json"));
  }

  /**
   * Waits until the output of a `ctl` command matches.
   * @param {string} command
   * @param {RegExp} pattern
   */
  shows(command, pattern) {
    return until(`${command} to show ${pattern}`, async () => pattern.exec(await this.ctl(command)));
  }

  /** @param {RegExp} pattern */
  plays(pattern) {
    return until(`the chain to match ${pattern}`, async () => pattern.exec((await this.json()).chain));
  }

  async invite(role = "edit") {
    return /\d{8}/.exec((await this.ctl("invite", role)).replaceAll(" ", ""))?.[0] ?? "";
  }

  /** A bank of known presets, whatever the factory's are. */
  async stock() {
    const chains = { Alpha: "gate | delay", Bravo: "chorus | tremolo | reverb", Charlie: "sustain", Delta: "" };
    for (const [name, chain] of Object.entries(chains)) {
      await this.ctl("new", name, chain);
    }
    await this.ctl("set-bank", "Test", ...Object.keys(chains));
    await this.ctl("preset", "Alpha");
  }

  /** Throws if a controller has crashed, or a sanitizer has found something. */
  async close() {
    for (const program of [...this.programs].reverse()) {
      await program.stop();
    }
    rmSync(this.folder, { recursive: true });
    const controller = this.latest["backline-controller"];
    if (controller && controller.child.exitCode !== 0) {
      throw new Error(`the controller failed: ${controller.output}`);
    }
  }
}

/**
 * A stocked rig with a web controller, which ends with the test.
 * @param {import("node:test").TestContext} test
 * @param {string[]} serveWords
 */
export async function rigFor(test, ...serveWords) {
  const rig = new Rig(...serveWords);
  test.after(() => rig.close());
  await rig.serve();
  await Promise.all([rig.stock(), rig.web()]);
  return rig;
}
