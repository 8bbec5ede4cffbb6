// Presses the download button with that key, once it has loaded. If a later run has just withdrawn its file,
// Streamlit shows an error, and it is pressed again.
function (key) {
  const CHECK_MS = 50, GIVE_UP_MS = 30_000, MOST_PRESSES = 4;
  if ((window.circrunsPressed ??= new Set()).has(key)) return;
  window.circrunsPressed.add(key);
  let presses = 0;
  const timer = setInterval(() => {
    const place = document.querySelector(`.st-key-${key}`), button = place?.querySelector("button:enabled");
    const hasFailed = place?.querySelector('[data-testid="stDownloadButtonError"]');
    const isRunning = document.querySelector('.stApp[data-test-script-state="running"]');
    if (button && (presses === 0 || (hasFailed && !isRunning && presses < MOST_PRESSES))) {
      presses += 1;
      button.click();
    }
  }, CHECK_MS);
  setTimeout(clearInterval, GIVE_UP_MS, timer);
}
