// Presses the button with that key, once it has loaded.
function press(key, triesLeft = 1200) {
  const button = document.querySelector(`.st-key-${key} button`);
  if (button) button.click();
  else if (triesLeft) setTimeout(press, 25, key, triesLeft - 1);
}
