// Vitest runs this before each file of browser tests.
import { usingBrowsers } from './shared-browsers.ts';

// Asking for the fixture is what has the browsers closed when the worker ends.
usingBrowsers.beforeAll(({ idleBrowsers }) => void idleBrowsers);
