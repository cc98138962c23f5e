/** Fills in the page that scripts/lib/player-page.mjs builds. */

/** The result is printable ASCII wherever the template is, so no mailer, shell or web server can misread it. */
export function htmlOf(template: string, name: string, recording: string): string {
  const title = name.replace(/[^\w. ]/gu, (character) => `&#${character.codePointAt(0)};`);
  // With no `<`, nothing in the JSON can end its element.
  const json = recording.replace(
    /[^ -;=-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return template.replace(/<!--(name|recording)-->/g, (_slot, slot) => (slot === 'name' ? title : json));
}
