// Takes pictures of every screen: node screenshots.js FOLDER [tablet|upright|phone|sideways]...
import { join } from "node:path";
import { launchChromium, openTablet } from "./support/chromium.js";
import { Rig } from "./support/rig.js";

/** @type {Record<string, {width: number, height: number, density: number}>} */
const DEVICES = {
  tablet: { width: 1180, height: 820, density: 1.5 },
  upright: { width: 820, height: 1180, density: 1 },
  phone: { width: 390, height: 760, density: 2 },
  sideways: { width: 844, height: 370, density: 1 },
};

const [folder = ".", ...wanted] = process.argv.slice(2);
const rig = new Rig();
const browser = await launchChromium();
try {
  await rig.serve();
  await rig.web();
  for (const device of wanted.length > 0 ? wanted : Object.keys(DEVICES)) {
    const { page, hand } = await openTablet(browser, rig.address, DEVICES[device]);
    /** @param {string} name */
    const shoot = async (name) => {
      await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
      await page.screenshot({ path: join(folder, `${device}-${name}.png`) });
    };
    await hand.sees("Pairing");
    await shoot("pairing");
    await page.keyboard.type(await rig.invite());
    await hand.tap(/^Slot 4/);
    await hand.sees("Sustain", /\d/);
    await shoot("perform");
    await hand.open("Notes");
    await hand.open("Edit");
    await hand.tap(/^Pedal 2/);
    await hand.sees(/^Pedal 2/, "on");
    await shoot("edit");
    await hand.tap("Add effect");
    await hand.sees("Dialog");
    await shoot("effects");
    await hand.tap("Close", ...(device === "sideways" ? ["Knobs"] : []));
    await hand.misses("Dialog");
    await hand.open("Library");
    await hand.tapAt({ x: 200, y: 200 });
    await hand.sees("Chosen");
    await shoot("library");
    await hand.open("Tuner");
    await hand.sees("Note", /./);
    await shoot("tuner");
    await hand.open("Stage");
    await shoot("audio");
    await hand.open("Buttons");
    await shoot("buttons");
    await hand.open("Devices");
    await hand.tap("Pair a device", "View");
    await hand.sees("Pairing code");
    await shoot("invitation");
    await hand.tap("Close");
    await hand.open("Notes");
    await shoot("notes");
    await page.context().close();
  }
} finally {
  await browser.close();
  await rig.close();
}
