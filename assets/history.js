// Streamlit makes every change of the address a stop for Back. Only another page or step should be one.
if (!window.circrunsHistory) {
  window.circrunsHistory = true;
  const push = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    const from = new URL(location.href), to = new URL(address, from);
    const isSameStop = from.pathname === to.pathname && from.searchParams.get("step") === to.searchParams.get("step");
    return isSameStop ? history.replaceState(state, title, address) : push(state, title, address);
  };
}
