// Builds the page. Text becomes text nodes, so nothing that a peer says is ever parsed as HTML.

/** @typedef {(event: any) => void} Listener */
/** @typedef {Record<string, string | number | boolean | undefined | Listener>} Attributes */

/** @param {Child[]} children @returns {(Node | string)[]} */
const flat = (children) =>
  children.flatMap((child) => (Array.isArray(child) ? flat(child) : child ? [child] : []));

/**
 * @template {Element} E
 * @param {E} element @param {Attributes} attributes @param {Child[]} children
 */
function dressed(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...flat(children));
  return element;
}

/**
 * An element. An attribute such as `onclick` takes a listener.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {...Child} children
 */
export const h = (tag, attributes = {}, ...children) =>
  dressed(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {...Child} children */
export const svg = (tag, attributes = {}, ...children) =>
  dressed(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} classes @param {...Child} children */
export const div = (classes, ...children) => h("div", { class: classes }, children);

/** @param {string} classes @param {...Child} children */
export const span = (classes, ...children) => h("span", { class: classes }, children);

/** @param {string} id of an element in index.html */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * Gives `parent` these children. One that looks as it did stays, with its focus, selection and
 * listeners: so all that a listener depends on has to show in the element.
 * @param {Element} parent @param {...Child} children
 */
export function update(parent, ...children) {
  const wanted = flat(children).map((child) => (child instanceof Node ? child : new Text(child)));
  wanted.forEach((node, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(node);
    else if (!old.isEqualNode(node)) replace(old, node);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/** @param {ChildNode} old @param {Node} node */
function replace(old, node) {
  const sameShell = old.cloneNode().isEqualNode(node.cloneNode());
  if (sameShell && old instanceof Element && !old.matches("button"))
    update(old, [...node.childNodes]);
  else old.replaceWith(node);
}
