// Centres the looked-up cell in its grid, also once the style sheet has given that its size.
// scrollIntoView would move the page as well.
requestAnimationFrame(() => {
  const cell = document.querySelector(".grid [aria-current]");
  if (!cell) return;
  const grid = cell.closest(".grid");
  new ResizeObserver(() => {
    const cellBox = cell.getBoundingClientRect();
    const gridBox = grid.getBoundingClientRect();
    const rowHeadWidth = cell.parentElement.firstElementChild.offsetWidth;
    grid.scrollLeft += cellBox.x - gridBox.x - (grid.clientWidth + rowHeadWidth - cellBox.width) / 2;
    grid.scrollTop += cellBox.y - gridBox.y - grid.clientHeight / 2;
  }).observe(grid);
});
