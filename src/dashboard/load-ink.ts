/**
 * The only way in to Ink and React. React chooses its build when it is first imported, and the development build
 * records timing entries for each redraw and never drops them.
 */
export async function loadInk(): Promise<typeof import('./mount.js')> {
  process.env.NODE_ENV = 'production';
  return import('./mount.js');
}
