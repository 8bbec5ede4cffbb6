// Centres the looked-up cell in its grid, also once the style sheet has given that its size.
// scrollIntoView would move the page as well.
requestAnimationFrame(() => {
  const cell = document.querySelector(".grid [aria-current]");
  if (!cell) return;
  const grid = cell.closest(".grid");
  new ResizeObserver(() => {
    const at = cell.getBoundingClientRect(), frame = grid.getBoundingClientRect();
    const heads = cell.parentElement.firstElementChild.offsetWidth;
    grid.scrollLeft += at.x - frame.x - (grid.clientWidth + heads - at.width) / 2;
    grid.scrollTop += at.y - frame.y - grid.clientHeight / 2;
  }).observe(grid);
});
