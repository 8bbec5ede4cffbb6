// A passage with a button that copies it, italics and all. Every text goes in as textContent.
const COPY_KEYS = /Mac|iPad|iPhone/.test(navigator.userAgent) ? "⌘C" : "Ctrl+C";

export default function ({ data, parentElement }) {
  const frame = parentElement.querySelector(".passage") ?? add("div", parentElement, { className: "passage" });
  frame.replaceChildren();
  add("b", frame, { textContent: data.name });
  const button = add("button", frame, { textContent: "Copy", ariaLabel: `Copy ${data.name}`, ariaLive: "polite" });
  const text = add("div", frame);
  for (const spans of data.paragraphs) {
    const paragraph = add("p", text);
    for (const [textContent, isItalic] of spans) add(isItalic ? "i" : "span", paragraph, { textContent });
  }
  button.onclick = () => {
    const isCopied = copy(text);
    button.textContent = isCopied ? "Copied" : `Press ${COPY_KEYS}`;
  };
}

function add(tag, parent, properties) {
  const element = Object.assign(document.createElement(tag), properties);
  parent.append(element);
  return element;
}

// Returns whether the browser allowed it. The newer clipboard interface is closed to a classroom's
// plain http address.
function copy(text) {
  const fillClipboard = event => {
    const paragraphs = [...text.children].map(paragraph => paragraph.textContent);
    event.clipboardData.setData("text/plain", paragraphs.join("\n"));
    event.clipboardData.setData("text/html", text.innerHTML);
    event.preventDefault();
  };
  getSelection().selectAllChildren(text);
  document.addEventListener("copy", fillClipboard);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fillClipboard);
  return isCopied;
}
