// Streamlit makes every change of the address a stop for Back. Only another page or step should be one.
if (!window.circrunsHistory) {
  window.circrunsHistory = true;
  const push = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    const from = new URL(location.href);
    const to = new URL(address, from);
    const isSamePage = from.pathname === to.pathname;
    const isSameStep = from.searchParams.get("step") === to.searchParams.get("step");
    if (isSamePage && isSameStep) history.replaceState(state, title, address);
    else push(state, title, address);
  };
}
