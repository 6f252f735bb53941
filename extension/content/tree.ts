// Steps through the page's tree. A form's field named `lastChild` takes that property's place, with
// which a page could send a walk round in circles; the prototype's own getters cannot be misled.
type Link = 'parentNode' | 'firstChild' | 'lastChild' | 'previousSibling' | 'nextSibling';

function step(link: Link): (node: Node) => Node | null {
  const getter = Object.getOwnPropertyDescriptor(Node.prototype, link)?.get as (this: Node) => Node | null;
  return (node) => getter.call(node);
}

export const parentOf = step('parentNode');
export const firstChildOf = step('firstChild');
export const lastChildOf = step('lastChild');
export const previousSiblingOf = step('previousSibling');
export const nextSiblingOf = step('nextSibling');
