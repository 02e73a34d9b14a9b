// usage: node web/tests/screenshot.js docs/page.png
import { launch, openPage, untilIdle } from "./browser.js";

const browser = await launch();
const page = await openPage(browser, {
  viewport: { width: 1200, height: 526 },
  colorScheme: "dark",
});
await untilIdle(page);
await page.screenshot({ path: process.argv[2] });
await browser.close();
