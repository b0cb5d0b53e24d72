// Who gets in, with which role, and how much they may send.
import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { test } from "node:test";
import { centreOf } from "../support/hand.js";
import { Rig, rigFor, until } from "../support/rig.js";
import { pairedTablet, SocketTablet } from "../support/socket.js";

const UPGRADE = {
  Connection: "Upgrade",
  Upgrade: "websocket",
  "Sec-WebSocket-Version": "13",
  "Sec-WebSocket-Key": Buffer.alloc(16).toString("base64"),
};

/**
 * @param {string} address
 * @param {Record<string, string>} headers
 */
async function statusOf(address, headers = {}) {
  const request = get(address, { headers });
  const [response] = await Promise.race([once(request, "response"), once(request, "upgrade")]);
  response.socket.destroy();
  return response.statusCode;
}

test("only the controller's own page, under its own name, gets a socket", async (t) => {
  const { address } = await rigFor(t);
  assert.equal(await statusOf(address), 200);
  assert.equal(await statusOf(`${address}/icon.png`), 200);
  assert.equal(await statusOf(`${address}/rig.db`), 404);
  assert.equal(await statusOf(address, { Host: "example.com" }), 403);
  assert.equal(await statusOf(`${address}/socket`, { ...UPGRADE, Origin: address }), 101);
  assert.equal(await statusOf(`${address}/socket`, UPGRADE), 403);
  assert.equal(await statusOf(`${address}/socket`, { ...UPGRADE, Origin: "http://example.com" }), 403);
  assert.equal(
    await statusOf(`${address}/socket`, { ...UPGRADE, Host: "example.com", Origin: "http://example.com" }),
    403,
  );
});

test("a stranger on loopback and a viewer change nothing, and a performer edits nothing", async (t) => {
  const rig = await rigFor(t);
  const [viewer, performer] = [await pairedTablet(rig, { role: "view" }), await pairedTablet(rig, { role: "perform" })];
  const stranger = new SocketTablet(rig.address);
  await stranger.hand.sees("Pairing", "Not paired");
  const tile = centreOf(await viewer.hand.sees("Slot 2: Bravo"));
  await stranger.hand.tapAt(tile);
  await stranger.hand.tap("Erase");
  await viewer.hand.tapAt(tile);
  await viewer.hand.open("Edit");
  assert.equal((await rig.json()).preset, "Alpha");

  await performer.hand.tapAt(tile);
  await viewer.hand.sees("Preset", "Bravo");
  await performer.hand.open("Edit");
  for (const name of ["Add effect", "Stomp 1: Chorus", "Rate", "Save as", "Remove"]) {
    assert.equal((await performer.hand.sees(name)).enabled, false, name);
  }
});

test("the Stage screen pairs a device with the chosen role, and revokes it", async (t) => {
  const rig = await rigFor(t);
  const { hand } = await pairedTablet(rig);
  await hand.open("Stage");
  await hand.tap("Devices", "Pair a device", "View");
  const code = (await hand.sees("Pairing code")).value;
  const guest = new SocketTablet(rig.address, { code, from: "127.0.0.2" });
  await guest.hand.sees(/^Slot 1/);
  await hand.tap("Close");
  await hand.sees("Tablet at 127.0.0.2", /may view/);
  await new SocketTablet(rig.address, { code }).hand.sees("Pairing", /wrong, used or expired/);
  await new SocketTablet(rig.address, { code, token: guest.news.token }).hand.sees(/^Slot 1/);
  await hand.tap(/^Revoke Tablet at 127.0.0.2/, "Revoke");
  await guest.hand.sees("Pairing", /revoked/);
});

test("one that guesses codes is stopped before it locks the others out", async (t) => {
  const rig = await rigFor(t);
  for (let guess = 1; guess <= 6; guess++) {
    const guesser = new SocketTablet(rig.address, { code: "00000000", from: "127.0.0.2" });
    await guesser.hand.sees("Pairing", guess <= 3 ? /is wrong/ : /Too many wrong codes have come from this device/);
  }
  await pairedTablet(rig);
});

test("beyond eight browsers a stranger makes room, and a paired one never does", async (t) => {
  const rig = await rigFor(t);
  const stranger = new SocketTablet(rig.address);
  await stranger.hand.sees("Pairing");
  const { token } = (await pairedTablet(rig)).news;
  for (let count = 2; count <= 8; count++) {
    await new SocketTablet(rig.address, { token }).hand.sees(/^Slot 1/);
  }
  const ninth = new SocketTablet(rig.address, { token });
  for (const tablet of [stranger, ninth]) {
    assert.match(await until("a refusal", () => tablet.news.refusal), /8 browsers are connected/);
  }
});

test("a page that sends nonsense or too much is dropped, and the others carry on", async (t) => {
  const rig = await rigFor(t);
  const good = await pairedTablet(rig);
  const messages = ["dance", "down\t0\t1\tnan\t0\t0", "size\twide", "x".repeat(70000), Buffer.alloc(10)];
  await Promise.all(
    messages.map(async (message) => {
      const bad = new SocketTablet(rig.address);
      await bad.hand.sees("Pairing");
      bad.socket.send(message);
      await bad.closed;
    }),
  );
  await good.hand.open("Library");
  await good.hand.tap("Import");
  good.send("file", 1e9, "huge.json");
  await good.hand.sees("Notice", /at most 24 MB/);
});

test("the controller waits for a server that is not up yet, and gives fresh codes", async (t) => {
  const rig = new Rig();
  t.after(() => rig.close());
  await rig.serve();
  await rig.latest.backline.stop();
  const controller = await rig.web();
  const early = new SocketTablet(rig.address);
  await early.hand.sees("Link", "Waiting for the rig");
  await rig.serve();
  await early.hand.tap(...(await controller.says(/The code (\d+)/)));
  await early.hand.sees(/^Slot 1/);

  const words = `--server 127.0.0.1:${rig.port} --listen 127.0.0.1 --web ${new URL(rig.address).port} --invite`;
  const code = await rig.run("backline-controller", ...words.split(" ")).says(/#(\d{8})/);
  await new SocketTablet(rig.address, { code }).hand.sees(/^Slot 1/);
});

test("a bad command line fails with its cause and remedy", async (t) => {
  const rig = new Rig();
  t.after(() => rig.close());
  await rig.serve();
  for (const [words, sentence] of /** @type {[string, RegExp][]} */ ([
    ["--wbe 1", /did you mean "--web"/],
    ["--web", /takes PORT/],
    ["--web 0 --listen 127.0.0.1 --serial port", /use --web with --server/],
    [`--web ${rig.port} --listen 127.0.0.1 --server 127.0.0.1:${rig.port}`, /in use; choose another/],
    [`--server 127.0.0.1:${rig.port}`, /cannot open a window .* use --web/],
  ])) {
    const program = rig.run("backline-controller", ...words.split(" "));
    assert.equal((await program.ended)[0], 1);
    assert.match(program.output, sentence);
  }
  delete rig.latest["backline-controller"];
});
