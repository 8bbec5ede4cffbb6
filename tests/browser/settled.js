// Resolves once the server has answered, its script has ended, and all is drawn and has stopped changing.
async () => {
  const QUIET_MS = 250, LIMIT_MS = 120_000; // a slider sends its value 200 ms late
  const BUSY = [
    '[data-testid="stApp"]:not([data-test-script-state="notRunning"])',
    '[data-testid="stSkeleton"]',
    '[data-testid="stPlotlyChart"]:not(:has(.main-svg))',
  ].join();
  if (!("unanswered" in window)) {
    window.unanswered = false;
    // assets/tab.js may have put a subclass in WebSocket's place since the page's socket was made.
    let prototype = WebSocket.prototype;
    while (!Object.hasOwn(prototype, "send")) prototype = Object.getPrototypeOf(prototype);
    const send = prototype.send;
    prototype.send = function (message) {
      window.socket = this;
      window.unanswered = true;
      this.addEventListener("message", () => { window.unanswered = false; }, { once: true });
      send.call(this, message);
    };
  }
  const start = performance.now();
  let stirred = start;
  const stir = () => { stirred = performance.now(); };
  const changes = new MutationObserver(stir);
  changes.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
  do {
    await new Promise(resume => setTimeout(resume, 25));
    const busy = window.unanswered ? "no answer" : document.querySelector(BUSY)?.dataset.testid;
    if (busy || !document.querySelector('[data-testid="stApp"]')) stir();
    if (stirred - start > LIMIT_MS) throw new Error(`The page did not settle: ${busy ?? "it keeps changing"}`);
  } while (performance.now() - stirred < QUIET_MS);
  changes.disconnect();
}
