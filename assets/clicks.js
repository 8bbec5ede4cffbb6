// Mends the charts that report clicks, which Streamlit puts into Plotly's mode for dragging.
if (!window.circrunsClicks) {
  window.circrunsClicks = true;
  const hovered = new WeakMap();
  const chartOf = event => event.target.closest?.(".js-plotly-plot");

  // A finger on such a chart could not scroll the page.
  addEventListener("touchstart", event => chartOf(event) && event.stopPropagation(), { capture: true });

  // A round one reports no click at all. So a click counts as selecting the point under the pointer.
  addEventListener("mousemove", event => {
    const chart = chartOf(event);
    if (!chart?.layout?.polar || hovered.has(chart)) return;
    hovered.set(chart, null);
    chart.on("plotly_hover", ({ points }) => hovered.set(chart, points[0]));
    chart.on("plotly_unhover", () => hovered.set(chart, null));
  }, { capture: true });
  addEventListener("click", event => {
    const chart = chartOf(event);
    if (!hovered.has(chart) || event.detail > 1) return;
    chart.emit("plotly_selected", { points: [{ customdata: hovered.get(chart)?.customdata, data: {} }] });
  }, { capture: true });
}
