// Runs whenever window.circruns, with this tab's cookie and the revision that it shows, has changed.
// The braces keep its names from clashing with those of the last time.
{
  const writeCookie = () => {
    document.cookie = window.circruns.cookie;
  };

  // All tabs share one cookie, so each writes its own value whenever it may be the next to connect.
  const writeCookieBeforeConnecting = () => {
    for (const event of ["focus", "beforeunload", "pagehide"]) addEventListener(event, writeCookie);
    window.WebSocket = class extends WebSocket {
      constructor(...given) {
        writeCookie();
        super(...given);
      }
    };
  };

  // Drawing afresh would close an open dialog, and closing it draws afresh.
  const followOtherTab = ({ data: revision }) => {
    const isDialogOpen = document.querySelector(".stDialog");
    if (revision > window.circruns.revision && !isDialogOpen) {
      document.querySelector(".st-key-refresh button")?.click();
    }
  };

  // By its second click, a double click may find another result's Remove or another step's Undo there.
  const ignoreSecondClick = event => {
    const isButton = event.target.closest?.(".stButton button, .own button");
    const isCompareOrExplore = document.querySelector(".st-key-bar");
    if (event.detail > 1 && isButton && isCompareOrExplore) event.stopPropagation();
  };

  if (!window.circrunsTabs) {
    window.circrunsTabs = new BroadcastChannel("circruns");
    window.circrunsTabs.onmessage = followOtherTab;
    addEventListener("click", ignoreSecondClick, { capture: true });
    writeCookieBeforeConnecting();
  }

  const [nameAndToken] = window.circruns.cookie.split(".");
  if (document.hasFocus() || !document.cookie.includes(nameAndToken)) writeCookie();
  window.circrunsTabs.postMessage(window.circruns.revision);
}
