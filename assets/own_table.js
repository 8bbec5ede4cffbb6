// The user's table. It is one stop for Tab: arrows move, Enter or typing edits, and Escape gives up.
// Every text goes in as textContent, so none can become markup.

// This outlasts the table, which the page builds anew when a mended cell raises a question.
// `changes` are those that the server has yet to apply, and `draft` is the text in an open cell.
const page = (window.circrunsTable ??= { changes: [], draft: null, isPressed: false, refresh: null });
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const make = (tag, parent, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

export default function ({ data: [data], parentElement, setStateValue }) {
  const frame = parentElement.querySelector(".own") ?? make("div", parentElement, { className: "own" });
  page.changes = page.changes.filter(change => change.number > data.applied && change.table === data.table);
  // All the waiting changes go each time, since a later message can overtake an earlier one.
  frame.send = (name, cells) => {
    page.count = Math.max(page.count ?? 0, data.applied) + 1;
    page.changes.push({ number: page.count, table: data.table, name, cells });
    setStateValue("changes", [...page.changes]);
  };
  // Nothing moves under the user's hand, or goes back to what the server knew a moment ago.
  page.refresh = () => {
    const isInUse = frame.querySelector("input") || page.isPressed || page.changes.length;
    if (!frame.shown || (!isInUse && frame.shown !== JSON.stringify(data))) draw(frame, data);
  };
  if (!frame.shown && page.changes.length) setStateValue("changes", [...page.changes]);
  page.refresh();
}

function draw(frame, data) {
  const focused = frame.contains(document.activeElement) && document.activeElement.closest("td")?.place;
  const { scrollLeft, scrollTop } = frame;
  frame.shown = JSON.stringify(data);
  frame.replaceChildren();
  frame.onpointerdown = holdUntilReleased;
  const table = make("table", frame, { role: "grid", ariaLabel: "Your table" });
  const head = table.createTHead().insertRow(), body = table.createTBody();
  for (const { name, role } of [{ name: "Row", role: "" }, ...data.columns]) {
    const cell = make("th", head, { scope: "col", className: role, title: name });
    make("small", cell, { textContent: role || "\u00a0" });
    make("span", cell, { textContent: name });
  }
  data.rows.forEach(({ place, number, is_asked_about }, y) => {
    const row = body.insertRow(), label = make("th", row, { scope: "row", textContent: number });
    if (is_asked_about) Object.assign(label, { className: "asked", title: "A question is about this row" });
    data.columns.forEach(({ name, role }, x) => {
      const content = data.cells[x][y];
      const cell = make("td", row, { className: content.mark ?? role, tabIndex: -1, title: content.text });
      Object.assign(cell, { place: `${data.table} ${place} ${name}`, column: name, row: number });
      fill(frame, cell, content);
      cell.onfocus = () => {
        for (const other of body.querySelectorAll('[tabindex="0"]')) other.tabIndex = -1;
        cell.tabIndex = 0;
      };
      cell.onclick = event => event.target.closest("button, input") || cell.edit?.();
      cell.onkeydown = event => {
        if (event.target !== cell || event.ctrlKey || event.metaKey) return;
        if (event.key in ARROWS) {
          const [right, down] = ARROWS[event.key];
          body.rows[y + down]?.querySelectorAll("td")[x + right]?.focus();
        } else if (event.key === "Enter" || event.key.length === 1) cell.edit?.();
        if (event.key in ARROWS || event.key === "Enter") event.preventDefault();
      };
    });
  });

  const cellAt = place => [...body.querySelectorAll("td")].find(cell => cell.place === place);
  const current = cellAt(focused) ?? body.querySelector("td");
  current.tabIndex = 0;
  if (focused) current.focus({ preventScroll: true });
  Object.assign(frame, { scrollLeft, scrollTop });
  if (page.draft) cellAt(page.draft.place)?.edit?.(page.draft);
}

function holdUntilReleased() {
  const release = () => setTimeout(() => {
    page.isPressed = false;
    page.refresh();
  });
  page.isPressed = true;
  for (const event of ["pointerup", "pointercancel"]) addEventListener(event, release, { once: true });
}

function fill(frame, cell, { text, reading, remark, mark, address, is_edited, leaves_out, locked }) {
  make("span", cell, { textContent: text });
  if (reading) make("i", cell, { textContent: `→ ${reading}` });
  if (remark) {
    const note = make("small", cell, { textContent: remark });
    const offer = (textContent, name, cells) =>
      make("button", note, { textContent, onclick: () => frame.send(`${name} row ${cell.row}`, cells) });
    if (is_edited) offer("Restore", "restoring", [[address, null]]);
    else if (mark === "suspect" && leaves_out?.length) offer("Leave out", "leaving out", leaves_out);
  }
  if (locked) Object.assign(cell, { title: locked, ariaReadOnly: "true" });
  else cell.edit = draft => edit(frame, cell, address, draft);
}

function edit(frame, cell, address, draft) {
  const shown = cell.querySelector("span"), text = shown.textContent;
  const box = Object.assign(document.createElement("input"), { ariaLabel: `New ${cell.column}` });
  box.value = draft?.text ?? text;
  box.size = Math.min(Math.max(text.length, 6), 30);
  shown.replaceWith(box);
  box.focus();
  if (!draft?.isTyped) box.select();
  page.draft = { place: cell.place, text: box.value, isTyped: draft?.isTyped };
  box.oninput = () => Object.assign(page.draft, { text: box.value, isTyped: true });

  const close = () => {
    box.onblur = null;
    if (page.draft?.place === cell.place) page.draft = null;
    shown.textContent = box.value;
    box.replaceWith(shown);
    if (box.value !== text) frame.send(`the edit in row ${cell.row}`, [[address, box.value]]);
    setTimeout(page.refresh);
  };
  // A box that is taken off the page loses the focus too. Its draft then opens in the next table.
  box.onblur = () => queueMicrotask(() => box.isConnected && close());
  box.onkeydown = event => {
    event.stopPropagation();
    if (event.key === "Escape") box.value = text;
    if ((event.key === "Escape" || event.key === "Enter") && !event.isComposing) cell.focus();
  };
}
