// Runs whenever window.circruns, with this tab's cookie and the revision that it shows, has changed.
if (!window.circrunsTabs) {
  // All tabs share one cookie, so each writes its own value whenever it may be the next to connect.
  const write = () => { document.cookie = window.circruns.cookie; };
  for (const event of ["focus", "beforeunload", "pagehide"]) addEventListener(event, write);
  window.WebSocket = class extends WebSocket {
    constructor(...given) {
      write();
      super(...given);
    }
  };

  // Drawing afresh would close an open dialog, and closing it draws afresh.
  window.circrunsTabs = new BroadcastChannel("circruns");
  window.circrunsTabs.onmessage = ({ data: revision }) => {
    if (revision > window.circruns.revision && !document.querySelector(".stDialog"))
      document.querySelector(".st-key-refresh button")?.click();
  };

  // By its second click, a double click may find another result's Remove or another step's Undo there.
  addEventListener("click", event => {
    const isButton = event.target.closest?.(".stButton button, .own button");
    if (event.detail > 1 && isButton && document.querySelector(".st-key-bar")) event.stopPropagation();
  }, { capture: true });
}
if (document.hasFocus() || !document.cookie.includes(window.circruns.cookie.split(".")[0]))
  document.cookie = window.circruns.cookie;
window.circrunsTabs.postMessage(window.circruns.revision);
