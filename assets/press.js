// Presses the download button with that key, once it has loaded. If a later run has just withdrawn its file,
// Streamlit shows an error, and it is pressed again.
function (key) {
  const CHECK_MS = 50;
  const GIVE_UP_MS = 30_000;
  const MOST_PRESSES = 4;

  window.circrunsPressed ??= new Set();
  if (window.circrunsPressed.has(key)) return;
  window.circrunsPressed.add(key);

  let presses = 0;
  const timer = setInterval(() => {
    const place = document.querySelector(`.st-key-${key}`);
    const button = place?.querySelector("button:enabled");
    if (!button) return;
    const hasFailed = place.querySelector('[data-testid="stDownloadButtonError"]');
    const isRunning = document.querySelector('.stApp[data-test-script-state="running"]');
    const shouldRetry = hasFailed && !isRunning && presses < MOST_PRESSES;
    if (presses === 0 || shouldRetry) {
      presses += 1;
      button.click();
    }
  }, CHECK_MS);
  setTimeout(() => clearInterval(timer), GIVE_UP_MS);
}
