import './theme.css';

function switchTheme(): void {
  const root = document.documentElement;
  root.dataset.theme = getComputedStyle(root).colorScheme === 'dark' ? 'light' : 'dark';
}

/** Wires up the shell that `renderPage` wrote, and gives the element to fill and the data. */
export function openPage(): { main: HTMLElement; data: unknown } {
  const main = document.querySelector('main');
  const json = document.getElementById('data')?.textContent;
  if (!main || !json) throw new Error('The page is incomplete; copy or write it again');
  document.getElementById('theme')?.addEventListener('click', switchTheme);
  return { main, data: JSON.parse(json) };
}
