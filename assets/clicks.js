// Mends the charts that report clicks, which Streamlit puts into Plotly's mode for dragging.
if (!window.circrunsClicks) {
  window.circrunsClicks = true;
  const hoveredPoints = new WeakMap(); // of each round chart; null while the pointer is on none
  const chartOf = event => event.target.closest?.(".js-plotly-plot");

  // A finger on such a chart could not scroll the page.
  addEventListener("touchstart", event => {
    if (chartOf(event)) event.stopPropagation();
  }, { capture: true });

  // A round one reports no click at all. So a click counts as selecting the point under the pointer.
  addEventListener("mousemove", event => {
    const chart = chartOf(event);
    if (!chart?.layout?.polar || hoveredPoints.has(chart)) return;
    hoveredPoints.set(chart, null);
    chart.on("plotly_hover", ({ points }) => hoveredPoints.set(chart, points[0]));
    chart.on("plotly_unhover", () => hoveredPoints.set(chart, null));
  }, { capture: true });

  addEventListener("click", event => {
    const chart = chartOf(event);
    const isSecondClick = event.detail > 1;
    if (!hoveredPoints.has(chart) || isSecondClick) return;
    const customdata = hoveredPoints.get(chart)?.customdata;
    chart.emit("plotly_selected", { points: [{ customdata, data: {} }] });
  }, { capture: true });
}
