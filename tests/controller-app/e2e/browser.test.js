// The real page in Chromium, against the real server.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { launchChromium, openTablet } from "../support/chromium.js";
import { rigFor, until } from "../support/rig.js";
import { makeASound, ODD_NAME, outliveTheServer, tapFiftyTimes } from "../support/story.js";

/**
 * The colour on the screen at a point, as "r,g,b".
 * @param {import("playwright-core").Page} page
 * @param {number} x
 * @param {number} y
 */
async function colourAt(page, x, y) {
  const png = await page.screenshot({ clip: { x, y, width: 1, height: 1 }, scale: "css" });
  return page.evaluate(
    async (bytes) => {
      const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"));
      pen.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      return [...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    },
    [...png],
  );
}

test("tablets in a browser", async (t) => {
  const [rig, browser] = await Promise.all([rigFor(t), launchChromium()]);
  t.after(() => browser.close());
  const scanned = await rig.latest["backline-controller"].says(/open (\S+#\d{8})/);
  const { page, session, hand, faults } = await openTablet(browser, scanned);

  await t.test("the printed code pairs in one scan, and the pairing outlasts a reload", async () => {
    await hand.sees("Slot 1: Alpha", "on");
    assert.equal(page.url(), `${rig.address}/`);
    await page.reload();
    await page.getByRole("switch", { name: "Slot 1: Alpha", checked: true }).waitFor();
  });

  await t.test("a sound is made and saved by touch", () => makeASound(hand, rig));
  await t.test("fifty quick taps all register", () => tapFiftyTimes(hand, rig));

  await t.test("a second is shut out until paired, then sees it all, and both outlive the server", async () => {
    const phone = await openTablet(browser, rig.address, { width: 320, height: 520, density: 2 });
    await phone.hand.sees("Pairing", "Not paired");
    assert.ok((await phone.hand.display.controls()).every(({ name }) => /^(\d|Erase|Pairing)$/.test(name)));
    await phone.hand.tap(...(await rig.invite()));
    await phone.hand.sees(`Slot 2: ${ODD_NAME}`, "on");
    assert.equal(await phone.page.locator("b").count(), 0);
    assert.equal(await phone.page.locator("canvas").getAttribute("width"), "640");
    await outliveTheServer([hand, phone.hand], rig);
    await phone.page.context().close();
  });

  await t.test("the picture returns after a lost WebGL context", async () => {
    const [x, y] = (await hand.find("Slot 3: Charlie")).box;
    const pink = async () => {
      const [red, green, blue] = await colourAt(page, x + 100, y + 8);
      return red > 240 && green < 150 && blue > 160;
    };
    await until("the lit tile", pink);
    const loser = await page.evaluateHandle(() =>
      document.querySelector("canvas")?.getContext("webgl")?.getExtension("WEBGL_lose_context"),
    );
    await loser.evaluate((extension) => extension?.loseContext());
    await until("the picture to go", async () => !(await pink()));
    await loser.evaluate((extension) => extension?.restoreContext());
    await until("the lit tile again", pink);
  });

  await t.test("the keyboard opens within the tap, before the controller has answered", async () => {
    await hand.open("Edit");
    await page.evaluate(() =>
      addEventListener("touchend", () => (document.title = `focus on ${document.activeElement?.id}`), { once: true }),
    );
    const { child } = rig.latest["backline-controller"];
    await hand.find("Save as");
    child.kill("SIGSTOP");
    await hand.tap("Save as");
    await until("the field to have the keyboard", async () => (await page.title()) === "focus on field");
  });

  await t.test("a silent controller is shown as lost, and the page returns to its screen", async () => {
    await page.getByRole("alert").getByText("No link to the controller").waitFor();
    rig.latest["backline-controller"].child.kill("SIGCONT");
    await hand.sees("Edit", "on");
    await page.getByRole("alert").waitFor({ state: "hidden" });
  });

  await t.test("a tablet that slept catches up", async () => {
    await session.send("Page.setWebLifecycleState", { state: "frozen" });
    await rig.latest["backline-controller"].stop();
    await Promise.all([rig.web(), rig.ctl("preset", "Alpha")]);
    await session.send("Page.setWebLifecycleState", { state: "active" });
    await hand.sees("Preset", "Alpha");
  });

  await t.test("a preset is downloaded, and picked again", async () => {
    await hand.open("Library");
    const [download] = await Promise.all([page.waitForEvent("download"), hand.tap("Alpha", "Export")]);
    assert.equal(download.suggestedFilename(), "Alpha.json");
    const buffer = readFileSync(await download.path());
    const [picker] = await Promise.all([page.waitForEvent("filechooser"), hand.tap("Import")]);
    await picker.setFiles({ name: "Alpha.json", mimeType: "application/json", buffer });
    await hand.sees("Chosen", "Alpha 2");
    assert.equal(await rig.ctl("show", "Alpha 2"), await rig.ctl("show", "Alpha"));
  });

  await t.test("the page has had no error, and has asked no other host for anything", () => {
    assert.deepEqual(faults, []);
  });
});
